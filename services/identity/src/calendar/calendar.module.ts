import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CalendarEdit } from './calendar-edit.entity';
import { CalendarService } from './calendar.service';

@Module({
  imports: [TypeOrmModule.forFeature([CalendarEdit])],
  providers: [CalendarService],
  exports: [CalendarService],
})
export class CalendarModule {}
