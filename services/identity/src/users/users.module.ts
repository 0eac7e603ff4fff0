import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { SamePersonService } from './same-person.service';
import { User } from './user.entity';
import { UsersService } from './users.service';

@Module({
  imports: [TypeOrmModule.forFeature([User])],
  providers: [SamePersonService, UsersService],
  exports: [SamePersonService, UsersService],
})
export class UsersModule {}
