import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Participant } from '../participants/participant.entity';
import { PasswordsModule } from '../passwords/passwords.module';
import { User } from '../users/user.entity';
import { AdoptionService } from './adoption.service';

@Module({
  imports: [TypeOrmModule.forFeature([Participant, User]), PasswordsModule],
  providers: [AdoptionService],
})
export class AdoptionModule {}
