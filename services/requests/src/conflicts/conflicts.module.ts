import { Module } from '@nestjs/common';
import { ClosureModule } from '../closure/closure.module';
import { RequestsModule } from '../requests/requests.module';
import { TasksModule } from '../tasks/tasks.module';
import { ConflictsService } from './conflicts.service';
import { HoldersService } from './holders.service';
import { OvertakingService } from './overtaking.service';
import { RecoveredOfficersService } from './recovered-officers.service';

@Module({
  imports: [ClosureModule, RequestsModule, TasksModule],
  providers: [ConflictsService, HoldersService, OvertakingService, RecoveredOfficersService],
  exports: [ConflictsService, HoldersService],
})
export class ConflictsModule {}
