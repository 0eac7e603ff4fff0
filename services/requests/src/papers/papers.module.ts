import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { PapersService } from './papers.service';

@Module({ imports: [TypeOrmModule.forFeature([Task]), RequestsModule], providers: [PapersService] })
export class PapersModule {}
