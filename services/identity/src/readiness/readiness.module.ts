import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AccountsModule } from '../accounts/accounts.module';
import { CustodiansService } from './custodians.service';
import { RecoverySecret } from './recovery-secret.entity';
import { RoleCoverService } from './role-cover.service';
import { RoleWatch } from './role-watch.entity';

@Module({
  imports: [TypeOrmModule.forFeature([RoleWatch, RecoverySecret]), AccountsModule],
  providers: [RoleCoverService, CustodiansService],
})
export class ReadinessModule {}
