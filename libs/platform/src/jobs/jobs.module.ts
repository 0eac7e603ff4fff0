import { Module } from '@nestjs/common';
import { DiscoveryModule } from '@nestjs/core';
import { SchedulerService } from './scheduler.service';
import { VitalsService } from './vitals.service';

@Module({ imports: [DiscoveryModule], providers: [SchedulerService, VitalsService] })
export class JobsModule {}
