import { Module } from '@nestjs/common';
import { ParticipantsModule } from '../participants/participants.module';
import { PasswordsModule } from '../passwords/passwords.module';
import { UsersModule } from '../users/users.module';
import { EnrolmentService } from './enrolment.service';

@Module({ imports: [ParticipantsModule, PasswordsModule, UsersModule], providers: [EnrolmentService] })
export class EnrolmentModule {}
