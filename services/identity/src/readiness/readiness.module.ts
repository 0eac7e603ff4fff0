import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AccountsModule } from '../accounts/accounts.module';
import { Participant } from '../participants/participant.entity';
import { User } from '../users/user.entity';
import { CustodiansService } from './custodians.service';
import { IrregularitiesService } from './irregularities.service';
import { RecoverySecret } from './recovery-secret.entity';
import { RoleCoverService } from './role-cover.service';
import { RoleWatch } from './role-watch.entity';

@Module({
  imports: [TypeOrmModule.forFeature([RoleWatch, RecoverySecret, User, Participant]), AccountsModule],
  providers: [RoleCoverService, CustodiansService, IrregularitiesService],
})
export class ReadinessModule {}
