import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { TrafficModule } from '../traffic/traffic.module';
import { SessionsService } from './sessions.service';

@Module({
  imports: [ConnectionsModule, TrafficModule],
  providers: [SessionsService],
  exports: [SessionsService],
})
export class SessionsModule {}
