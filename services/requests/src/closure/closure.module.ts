import { Module } from '@nestjs/common';
import { ClaimsModule } from '../claims/claims.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { PickupsModule } from '../pickups/pickups.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { ClosureService } from './closure.service';

@Module({
  imports: [ClaimsModule, IdempotencyModule, PickupsModule, RequestsModule, TimelineModule],
  providers: [ClosureService],
})
export class ClosureModule {}
