import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@nross/platform';
import { AccountsModule } from './accounts/accounts.module';
import { Admission } from './admissions/admission.entity';
import { AdmissionsModule } from './admissions/admissions.module';
import { AdoptionModule } from './adoption/adoption.module';
import { AuthenticationModule } from './authentication/authentication.module';
import { CalendarEdit } from './calendar/calendar-edit.entity';
import { CalendarModule } from './calendar/calendar.module';
import { EnrolmentModule } from './enrolment/enrolment.module';
import { Participant } from './participants/participant.entity';
import { ParticipantsModule } from './participants/participants.module';
import { Password } from './passwords/password.entity';
import { PasswordsModule } from './passwords/passwords.module';
import { PreparedPassword } from './passwords/prepared-password.entity';
import { ReadinessModule } from './readiness/readiness.module';
import { RecoverySecret } from './readiness/recovery-secret.entity';
import { RoleWatch } from './readiness/role-watch.entity';
import { Session } from './sessions/session.entity';
import { SessionsModule } from './sessions/sessions.module';
import { ResetPermit } from './token-passwords/reset-permit.entity';
import { User } from './users/user.entity';
import { UsersModule } from './users/users.module';

@Module({
  imports: [
    ParticipantsModule,
    UsersModule,
    CalendarModule,
    AdmissionsModule,
    SessionsModule,
    PasswordsModule,
    AccountsModule,
    EnrolmentModule,
    AdoptionModule,
    AuthenticationModule,
    ReadinessModule,
  ],
})
class AppModule {}

export const identity: ServiceDefinition = {
  name: 'identity',
  module: AppModule,
  entities: [
    Participant,
    User,
    Password,
    PreparedPassword,
    Admission,
    Session,
    CalendarEdit,
    RoleWatch,
    RecoverySecret,
    ResetPermit,
  ],
};
