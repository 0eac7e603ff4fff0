import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@nross/platform';
import { GroupFunction } from './groups/group-function.entity';
import { GroupProfile } from './groups/group-profile.entity';
import { Group } from './groups/group.entity';
import { GroupsModule } from './groups/groups.module';
import { Member } from './groups/member.entity';
import { NrossFunction } from './groups/nross-function.entity';
import { Grant } from './profiles/grant.entity';
import { IndividualProfile } from './profiles/individual-profile.entity';
import { Profile } from './profiles/profile.entity';
import { ProfilesModule } from './profiles/profiles.module';

@Module({ imports: [GroupsModule, ProfilesModule] })
class AppModule {}

export const profiles: ServiceDefinition = {
  name: 'profiles',
  module: AppModule,
  entities: [NrossFunction, Group, GroupFunction, GroupProfile, Member, Profile, Grant, IndividualProfile],
};
