import { Module } from '@nestjs/common';
import { ConnectionsService } from './connections.service';
import { ExpiryWarningService } from './expiry-warning.service';
import { IssuerNamesService } from './issuer-names.service';
import { PresenceService } from './presence.service';

@Module({
  providers: [ConnectionsService, ExpiryWarningService, IssuerNamesService, PresenceService],
  exports: [ConnectionsService, PresenceService],
})
export class ConnectionsModule {}
