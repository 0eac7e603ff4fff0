import type { ServiceDefinition } from '@nross/platform';
import { GroupProfile, IndividualProfile, Member, NrossFunction } from './entities';
import { Groups } from './groups';
import { Profiles } from './profiles';

export { migrations } from './migrations';

export const profiles: ServiceDefinition = {
  name: 'profiles',
  entities: [NrossFunction, GroupProfile, Member, IndividualProfile],
  providers: [Groups, Profiles],
};
