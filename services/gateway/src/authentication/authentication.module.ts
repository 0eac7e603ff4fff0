import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { AuthenticationService } from './authentication.service';
import { RefusalAuditService } from './refusal-audit.service';

@Module({
  imports: [ConnectionsModule],
  providers: [AuthenticationService, RefusalAuditService],
  exports: [AuthenticationService, RefusalAuditService],
})
export class AuthenticationModule {}
