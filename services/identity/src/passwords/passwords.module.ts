import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { SessionsModule } from '../sessions/sessions.module';
import { UsersModule } from '../users/users.module';
import { InitialPasswordsService } from './initial-passwords.service';
import { Password } from './password.entity';
import { PasswordsService } from './passwords.service';
import { PreparedPassword } from './prepared-password.entity';

@Module({
  imports: [TypeOrmModule.forFeature([Password, PreparedPassword]), UsersModule, SessionsModule],
  providers: [PasswordsService, InitialPasswordsService],
  exports: [PasswordsService],
})
export class PasswordsModule {}
