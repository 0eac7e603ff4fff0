import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarModule } from '../calendar/calendar.module';
import { PickupsModule } from '../pickups/pickups.module';
import { ReportsModule } from '../reports/reports.module';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { CallOffsService } from './call-offs.service';
import { ReservationsService } from './reservations.service';
import { Task } from './task.entity';
import { TasksService } from './tasks.service';
import { TimersService } from './timers.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([Task]),
    CalendarModule,
    PickupsModule,
    ReportsModule,
    RequestsModule,
    TimelineModule,
  ],
  providers: [CallOffsService, ReservationsService, TasksService, TimersService],
  exports: [CallOffsService, TasksService, TimersService],
})
export class TasksModule {}
