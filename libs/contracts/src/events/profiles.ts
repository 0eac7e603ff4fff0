import { z } from 'zod';
import { group } from '../model/registries';
import { recorded } from './recorded';
import { beforeAndAfter, none, texts } from './shapes';

export const profileEvents = {
  'group.saved': z.strictObject({ before: recorded(group).nullable(), after: recorded(group) }),
  'group.joined': z.strictObject({ after: z.strictObject({ groupCode: z.string() }) }),
  'group.left': none,
  'profile.changed': z.strictObject(beforeAndAfter(z.strictObject({ functions: texts }))),
};
