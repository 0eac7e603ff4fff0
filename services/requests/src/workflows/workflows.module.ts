import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { WorkflowClientModule } from '@nross/platform';
import { ChangeRequest } from '../requests/request.entity';
import { Task } from '../tasks/task.entity';
import { WorkflowsService } from './workflows.service';

@Module({
  imports: [TypeOrmModule.forFeature([ChangeRequest, Task]), WorkflowClientModule],
  providers: [WorkflowsService],
  exports: [WorkflowsService],
})
export class WorkflowsModule {}
