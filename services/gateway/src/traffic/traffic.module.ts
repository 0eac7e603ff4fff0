import { Module } from '@nestjs/common';
import { ConnectionsModule } from '../connections/connections.module';
import { TrafficService } from './traffic.service';

@Module({ imports: [ConnectionsModule], providers: [TrafficService], exports: [TrafficService] })
export class TrafficModule {}
