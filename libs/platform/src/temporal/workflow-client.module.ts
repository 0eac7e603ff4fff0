import { Module } from '@nestjs/common';
import { WorkflowClient } from './workflow-client';

@Module({ providers: [WorkflowClient], exports: [WorkflowClient] })
export class WorkflowClientModule {}
