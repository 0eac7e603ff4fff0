import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExaminationModule } from '../examination/examination.module';
import { FilingModule } from '../filing/filing.module';
import { FollowUpsModule } from '../follow-ups/follow-ups.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { PickupsModule } from '../pickups/pickups.module';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { TasksModule } from '../tasks/tasks.module';
import { TimelineModule } from '../timeline/timeline.module';
import { ViewsModule } from '../views/views.module';
import { WorkflowsModule } from '../workflows/workflows.module';
import { DecisionRecordsService } from './decision-records.service';
import { DecisionsService } from './decisions.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([Task]),
    ExaminationModule,
    FilingModule,
    FollowUpsModule,
    IdempotencyModule,
    PickupsModule,
    RequestsModule,
    TasksModule,
    TimelineModule,
    ViewsModule,
    WorkflowsModule,
  ],
  providers: [DecisionRecordsService, DecisionsService],
})
export class DecisionsModule {}
