import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ExaminationModule } from '../examination/examination.module';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { PapersService } from './papers.service';

@Module({
  imports: [TypeOrmModule.forFeature([Task]), ExaminationModule, RequestsModule],
  providers: [PapersService],
})
export class PapersModule {}
