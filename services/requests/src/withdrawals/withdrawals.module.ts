import { Module } from '@nestjs/common';
import { ClosureModule } from '../closure/closure.module';
import { FollowUpsModule } from '../follow-ups/follow-ups.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { ViewsModule } from '../views/views.module';
import { WorkflowsModule } from '../workflows/workflows.module';
import { WithdrawalsService } from './withdrawals.service';

@Module({
  imports: [
    ClosureModule,
    FollowUpsModule,
    IdempotencyModule,
    RequestsModule,
    TimelineModule,
    ViewsModule,
    WorkflowsModule,
  ],
  providers: [WithdrawalsService],
})
export class WithdrawalsModule {}
