import { Module } from '@nestjs/common';
import { ExaminationModule } from '../examination/examination.module';
import { FilingModule } from '../filing/filing.module';
import { FollowUpsModule } from '../follow-ups/follow-ups.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { ViewsModule } from '../views/views.module';
import { WorkflowsModule } from '../workflows/workflows.module';
import { SubmissionsService } from './submissions.service';

@Module({
  imports: [
    ExaminationModule,
    FilingModule,
    IdempotencyModule,
    FollowUpsModule,
    ViewsModule,
    WorkflowsModule,
  ],
  providers: [SubmissionsService],
})
export class SubmissionsModule {}
