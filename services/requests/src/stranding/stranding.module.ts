import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { RequestsModule } from '../requests/requests.module';
import { Task } from '../tasks/task.entity';
import { TimelineModule } from '../timeline/timeline.module';
import { StrandingService } from './stranding.service';

@Module({
  imports: [TypeOrmModule.forFeature([Task]), RequestsModule, TimelineModule],
  providers: [StrandingService],
  exports: [StrandingService],
})
export class StrandingModule {}
