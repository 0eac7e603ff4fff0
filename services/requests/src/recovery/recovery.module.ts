import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { WorkflowClientModule } from '@nross/platform';
import { RenewalsModule } from '../renewals/renewals.module';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsModule } from '../requests/requests.module';
import { TimelineModule } from '../timeline/timeline.module';
import { RecoveryService } from './recovery.service';

@Module({
  imports: [
    TypeOrmModule.forFeature([ChangeRequest]),
    RenewalsModule,
    RequestsModule,
    TimelineModule,
    WorkflowClientModule,
  ],
  providers: [RecoveryService],
})
export class RecoveryModule {}
