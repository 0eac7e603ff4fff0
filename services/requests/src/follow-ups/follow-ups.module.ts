import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ClosureModule } from '../closure/closure.module';
import { FilingModule } from '../filing/filing.module';
import { Report } from '../reports/report.entity';
import { ReportsModule } from '../reports/reports.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { WorkflowsModule } from '../workflows/workflows.module';
import { FollowUpsService } from './follow-ups.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([Report]),
    ClosureModule,
    FilingModule,
    ReportsModule,
    RequestsModule,
    TimelineModule,
    WorkflowsModule,
  ],
  providers: [FollowUpsService],
  exports: [FollowUpsService],
})
export class FollowUpsModule {}
