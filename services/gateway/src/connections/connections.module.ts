import { Module } from '@nestjs/common';
import { ConnectionsService } from './connections.service';
import { ExpiryWarningService } from './expiry-warning.service';
import { PresenceService } from './presence.service';

@Module({
  providers: [ConnectionsService, ExpiryWarningService, PresenceService],
  exports: [ConnectionsService, PresenceService],
})
export class ConnectionsModule {}
