import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarModule } from '../calendar/calendar.module';
import { PickupsModule } from '../pickups/pickups.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { Task } from './task.entity';
import { TasksService } from './tasks.service';

@Module({
  imports: [TypeOrmModule.forFeature([Task]), CalendarModule, PickupsModule, RequestsModule, TimelineModule],
  providers: [TasksService],
  exports: [TasksService],
})
export class TasksModule {}
