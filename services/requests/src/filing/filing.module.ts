import { Module } from '@nestjs/common';
import { AttachmentsModule } from '../attachments/attachments.module';
import { ClaimsModule } from '../claims/claims.module';
import { ConflictsModule } from '../conflicts/conflicts.module';
import { IdempotencyModule } from '../idempotency/idempotency.module';
import { ReportsModule } from '../reports/reports.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { FilingService } from './filing.service';

@Module({
  imports: [
    AttachmentsModule,
    ClaimsModule,
    ConflictsModule,
    IdempotencyModule,
    ReportsModule,
    RequestsModule,
    TimelineModule,
  ],
  providers: [FilingService],
  exports: [FilingService],
})
export class FilingModule {}
