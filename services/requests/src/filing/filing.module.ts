import { Module } from '@nestjs/common';
import { AttachmentsModule } from '../attachments/attachments.module';
import { ClaimsModule } from '../claims/claims.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { TimelineModule } from '../timeline/timeline.module';
import { FilingService } from './filing.service';

@Module({
  imports: [AttachmentsModule, ClaimsModule, IdempotencyModule, TimelineModule],
  providers: [FilingService],
  exports: [FilingService],
})
export class FilingModule {}
