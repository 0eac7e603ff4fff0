import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarModule } from '../calendar/calendar.module';
import { TimelineModule } from '../timeline/timeline.module';
import { Pickup } from './pickup.entity';
import { PickupsService } from './pickups.service';

@Module({
  imports: [TypeOrmModule.forFeature([Pickup]), CalendarModule, TimelineModule],
  providers: [PickupsService],
  exports: [PickupsService],
})
export class PickupsModule {}
