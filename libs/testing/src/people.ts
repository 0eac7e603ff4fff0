import type { Principal } from '@nross/contracts';
import { isOfficerRole, roleTitles, treasuryId, type Role } from '@nross/policy';
import { randomUUID } from 'node:crypto';

/** The made-up participant that a caller works for, unless a test says otherwise. */
export const bankId = '00000000-0000-4000-8000-00000000ba2c';

/** A made-up person, as the gateway would vouch for them: at BTr or at the bank, as the role implies. */
export function holderOf(role: Role, particulars: Partial<Principal> = {}): Principal {
  const id = randomUUID();
  return {
    id,
    username: `made-up-${id.slice(0, 4)}`,
    name: `A ${roleTitles[role]}`,
    participantId: isOfficerRole(role) ? treasuryId : bankId,
    roles: [role],
    ...particulars,
  };
}
