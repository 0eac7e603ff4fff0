import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarModule } from '../calendar/calendar.module';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { TasksModule } from '../tasks/tasks.module';
import { ClosedDaysService } from './closed-days.service';

@Module({
  imports: [TypeOrmModule.forFeature([Task]), CalendarModule, RequestsModule, TasksModule],
  providers: [ClosedDaysService],
})
export class ClosedDaysModule {}
