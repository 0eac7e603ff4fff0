import { Module } from '@nestjs/common';
import { AccountsModule } from '../accounts/accounts.module';
import { AdmissionsModule } from '../admissions/admissions.module';
import { CalendarModule } from '../calendar/calendar.module';
import { PasswordsModule } from '../passwords/passwords.module';
import { SessionsModule } from '../sessions/sessions.module';
import { TokenPasswordsModule } from '../token-passwords/token-passwords.module';
import { UsersModule } from '../users/users.module';
import { AuthenticationService } from './authentication.service';
import { TokenCheckService } from './token-check.service';
import { TokenHoldersService } from './token-holders.service';

@Module({
  imports: [
    AccountsModule,
    AdmissionsModule,
    CalendarModule,
    PasswordsModule,
    SessionsModule,
    TokenPasswordsModule,
    UsersModule,
  ],
  providers: [TokenHoldersService, TokenCheckService, AuthenticationService],
})
export class AuthenticationModule {}
