import type { ServiceDefinition } from '@nross/platform';
import { GroupProfile, IndividualProfile, Member, NrossFunction } from './entities';
import { Groups } from './groups';
import { migrations } from './migrations';
import { Profiles } from './profiles';

export const profiles: ServiceDefinition = {
  name: 'profiles',
  migrations,
  entities: [NrossFunction, GroupProfile, Member, IndividualProfile],
  providers: [Groups, Profiles],
};
