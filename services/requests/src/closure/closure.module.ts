import { Module } from '@nestjs/common';
import { ClaimsModule } from '../claims/claims.module';
import { PickupsModule } from '../pickups/pickups.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { ClosureService } from './closure.service';

@Module({
  imports: [ClaimsModule, PickupsModule, RequestsModule, TimelineModule],
  providers: [ClosureService],
  exports: [ClosureService],
})
export class ClosureModule {}
