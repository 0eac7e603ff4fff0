import type { AdmissionState, ParticipantStatus, PasswordState } from './access';
import type { BusinessCalendar } from './calendar';
import { removesUser } from './grounds';
import { fullName, type PersonName } from './names';
import { Refusal, type Verdict } from './refusal';
import { daysLeft } from './renewal';
import {
  actingOfficerRoles,
  areOnePerson,
  holdsAny,
  isOfficerRole,
  roleTitles,
  treasuryId,
  type Person,
  type Role,
} from './roles';

export interface UserFacts extends PersonName {
  id: string;
  status: 'active' | 'removed';
  roles: readonly Role[];
  otherAccounts?: readonly string[] | undefined;
  password: { state: PasswordState };
  certificate: { state: AdmissionState; notAfter: string } | null;
}

const ineligible = (user: UserFacts, why: string, clause: string) =>
  new Refusal('not-eligible', `${fullName(user)} ${why}`, { clause });

export function isEnrolled(user: UserFacts): Verdict {
  return user.status === 'active' ? undefined : ineligible(user, 'is no longer a user.', 'B.4.5.2.3.1');
}

export const wayOnAfterRevocation =
  'The e-token lets nobody in. If it is lost or damaged, ask BTr’s System Administrator to write it off. ' +
  'For a new certificate, withdraw any returned form, and ask for a certificate reissue, as revoked earlier.';

export function hasLiveCertificate(user: UserFacts): Verdict {
  const { certificate } = user;
  if (certificate && certificate.state !== 'revoked') return isEnrolled(user);
  const particulars = { clause: 'B.4.5.2', ...(certificate && { remedy: wayOnAfterRevocation }) };
  return (
    isEnrolled(user) ?? new Refusal('not-eligible', `${fullName(user)} has no live certificate.`, particulars)
  );
}

export function mayRenew(
  user: UserFacts,
  now: Date,
  calendar: BusinessCalendar,
  renewalDays: number,
): Verdict {
  const { certificate } = user;
  if (certificate?.state !== 'active') {
    const why =
      certificate?.state === 'awaiting-hand-over'
        ? 'has yet to collect a certificate.'
        : 'needs a reissue, not a renewal.';
    return isEnrolled(user) ?? ineligible(user, why, 'B.4.5.1.3');
  }
  const early = daysLeft(new Date(certificate.notAfter), now, calendar) - renewalDays;
  if (early <= 0) return undefined;
  const why = `can renew from ${renewalDays} days before expiry, which is in ${early} ${early === 1 ? 'day' : 'days'}.`;
  return ineligible(user, why, 'B.4.5.1.3.1');
}

/** Whether the user's certificate is in the state that the ground of a replacement, reissue or revocation asserts. */
export function groundHolds(user: UserFacts, ground: string): Verdict {
  const state = user.certificate?.state ?? 'revoked';
  if (removesUser(ground)) return isEnrolled(user);
  if (ground === 'revoked') {
    return (
      isEnrolled(user) ??
      (state === 'revoked' ? undefined : ineligible(user, 'has a live certificate.', 'B.4.3.2'))
    );
  }
  if (ground === 'expired' && state !== 'expired') {
    return (
      hasLiveCertificate(user) ?? ineligible(user, 'has a certificate that has not expired.', 'B.4.5.2.3.4')
    );
  }
  return hasLiveCertificate(user);
}

export function groundFits(participant: { status: ParticipantStatus }, ground: string): Verdict {
  if (ground !== 'terminated' || participant.status === 'terminated') return undefined;
  return new Refusal('invalid-input', 'The participant has not been terminated.', { clause: 'B.4.5.2.3.3' });
}

/** A.3 */
export function periodRemains(until: string, now: Date): Verdict {
  return new Date(until) > now
    ? undefined
    : new Refusal('not-eligible', 'The period that was asked for has passed.', {
        clause: 'A.3',
        remedy: 'Ask for another period.',
      });
}

export function rolesFit(roles: readonly Role[], participantId: string): Verdict {
  const stray = roles.find((role) => isOfficerRole(role) !== (participantId === treasuryId));
  if (!stray) return auditorOnlyReads(roles);
  const side = participantId === treasuryId ? 'a participant’s' : 'a BTr';
  return new Refusal('invalid-input', `${roleTitles[stray]} is ${side} role.`, { clause: 'C.1' });
}

/** An Auditor would otherwise audit their own acts. */
export function auditorOnlyReads(roles: readonly Role[]): Verdict {
  if (!roles.includes('auditor') || !holdsAny({ roles }, actingOfficerRoles)) return undefined;
  return new Refusal('invalid-input', 'An Auditor only reads, and holds no other BTr role.', {
    clause: 'C.1',
  });
}

/** The accounts of Auditors who hold an acting role too, in that account or in another. */
export function actingAuditors<T extends Person & { status: 'active' | 'removed' }>(
  officers: readonly T[],
): T[] {
  const active = officers.filter(({ status }) => status === 'active');
  const rolesOf = (one: T) =>
    active.filter((other) => areOnePerson(one, other)).flatMap(({ roles }) => roles);
  return active.filter((one) => one.roles.includes('auditor') && auditorOnlyReads(rolesOf(one)));
}

/** A change may not take the last holder of any of the given roles. */
export function keepsHolders(
  kept: readonly Role[],
  before: readonly { roles: readonly Role[] }[],
  after: readonly { roles: readonly Role[] }[],
): Verdict {
  const held = (people: typeof before, role: Role) => people.some(({ roles }) => roles.includes(role));
  const lost = kept.find((role) => held(before, role) && !held(after, role));
  return lost && new Refusal('last-holder', `This would leave no ${roleTitles[lost]}.`);
}

export function withinGroup(
  functions: readonly string[],
  group: { name: string; functions: readonly string[] },
): Verdict {
  const beyond = functions.filter((code) => !group.functions.includes(code));
  if (beyond.length === 0) return undefined;
  return new Refusal(
    'beyond-group',
    `The ${group.name} group profile does not include ${beyond.join(', ')}.`,
  );
}
