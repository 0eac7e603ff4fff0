import { lapseBefore } from '../pickups/lapse';
import type { Rule } from './situation';

/** B.4.5.1.3 */
export const renewalComesLate: Rule = async ({ request, tasks, users, calendar }) => {
  if (request.kind !== 'certificate-renewal' || !tasks.some(({ appointment }) => appointment)) return [];
  const roll = await users();
  return tasks.flatMap(({ appointment, userId }) => {
    const user = roll.find(({ id }) => id === userId);
    return (appointment && lapseBefore(appointment, request, user, calendar)) ?? [];
  });
};
