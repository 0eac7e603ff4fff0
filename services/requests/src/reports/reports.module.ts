import { Module } from '@nestjs/common';
import { TimelineModule } from '../timeline/timeline.module';
import { ReportsService } from './reports.service';

@Module({ imports: [TimelineModule], providers: [ReportsService], exports: [ReportsService] })
export class ReportsModule {}
