import { Module } from '@nestjs/common';
import { ParticipantsModule } from '../participants/participants.module';
import { PasswordsModule } from '../passwords/passwords.module';
import { EnrolmentService } from './enrolment.service';

@Module({ imports: [ParticipantsModule, PasswordsModule], providers: [EnrolmentService] })
export class EnrolmentModule {}
