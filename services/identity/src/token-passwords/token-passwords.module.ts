import { Module } from '@nestjs/common';
import { AccountsModule } from '../accounts/accounts.module';
import { SessionsModule } from '../sessions/sessions.module';
import { PasswordReportsService } from './password-reports.service';
import { TokenResetsService } from './token-resets.service';

@Module({
  imports: [AccountsModule, SessionsModule],
  providers: [PasswordReportsService, TokenResetsService],
  exports: [PasswordReportsService],
})
export class TokenPasswordsModule {}
