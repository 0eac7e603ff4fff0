import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { GroupProfile } from './group-profile.entity';
import { GroupsService } from './groups.service';
import { Member } from './member.entity';
import { NrossFunction } from './nross-function.entity';

@Module({
  imports: [TypeOrmModule.forFeature([GroupProfile, NrossFunction, Member])],
  providers: [GroupsService],
})
export class GroupsModule {}
