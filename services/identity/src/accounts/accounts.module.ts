import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ParticipantsModule } from '../participants/participants.module';
import { User } from '../users/user.entity';
import { AccountsService } from './accounts.service';
import { EligibilityService } from './eligibility.service';

@Module({
  imports: [TypeOrmModule.forFeature([User]), ParticipantsModule],
  providers: [AccountsService, EligibilityService],
  exports: [AccountsService],
})
export class AccountsModule {}
