import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarModule } from '../calendar/calendar.module';
import { PickupsModule } from '../pickups/pickups.module';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { ClosedDaysService } from './closed-days.service';

@Module({
  imports: [TypeOrmModule.forFeature([Task]), CalendarModule, PickupsModule, RequestsModule],
  providers: [ClosedDaysService],
})
export class ClosedDaysModule {}
