import { Module } from '@nestjs/common';
import { ConnectionsService } from './connections.service';
import { ExpiryWarningService } from './expiry-warning.service';

@Module({ providers: [ConnectionsService, ExpiryWarningService], exports: [ConnectionsService] })
export class ConnectionsModule {}
