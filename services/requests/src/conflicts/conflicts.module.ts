import { Module } from '@nestjs/common';
import { ClosureModule } from '../closure/closure.module';
import { RequestsModule } from '../requests/requests.module';
import { StrandingModule } from '../stranding/stranding.module';
import { TasksModule } from '../tasks/tasks.module';
import { ConflictsService } from './conflicts.service';
import { HoldersService } from './holders.service';
import { OvertakingService } from './overtaking.service';
import { RecoveredOfficersService } from './recovered-officers.service';
import { SuccessionService } from './succession.service';

@Module({
  imports: [ClosureModule, RequestsModule, StrandingModule, TasksModule],
  providers: [
    ConflictsService,
    HoldersService,
    OvertakingService,
    RecoveredOfficersService,
    SuccessionService,
  ],
  exports: [ConflictsService, HoldersService, SuccessionService],
})
export class ConflictsModule {}
