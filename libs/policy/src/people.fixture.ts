import type { Verdict } from './refusal';
import { isOfficerRole, treasuryId, type Person, type Role } from './roles';

export const bankId = 'bank';

/** Someone with these roles, at BTr or at the bank as the first role implies. */
export function holding(role: Role, ...more: Role[]): Person {
  return { id: 'me', participantId: isOfficerRole(role) ? treasuryId : bankId, roles: [role, ...more] };
}

/** A verdict in short: `ok`, or `code clause`. */
export function inShort(verdict: Verdict): string {
  return verdict ? [verdict.problem.code, verdict.problem.clause].join(' ').trim() : 'ok';
}
