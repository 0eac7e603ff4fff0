import type { ParticipantStatus } from './access';
import type { RequestKind } from './kinds';
import { notBarred } from './duties';
import { Refusal, type Verdict } from './refusal';
import { actingOfficerRoles, holdsAny, isOfficer, preparerRoles, treasuryId, type Person } from './roles';

/**
 * How a request arrives.
 * - `online`: a Participant Admin prepares it, and a signatory approves it.
 * - `paper`: a User Administrator records a signed form, which counts as its evaluation.
 * - `treasury`: an officer starts it for BTr.
 * - `report`: someone reports a lost or compromised token.
 * - `clock`: a certificate expired.
 */
export const channels = ['online', 'paper', 'treasury', 'report', 'clock'] as const;
export type Channel = (typeof channels)[number];

const statusChanges: RequestKind[] = [
  'participant-suspension',
  'participant-reinstatement',
  'participant-termination',
];

function changesStatus(kind: RequestKind): boolean {
  return statusChanges.includes(kind);
}

export function channelFor(person: Person, onPaper: boolean): Channel {
  if (onPaper) return 'paper';
  return holdsAny(person, actingOfficerRoles) ? 'treasury' : 'online';
}

/** Who may start which kind of request, and by which channel. A new participant has no status yet. */
export function mayStart(
  person: Person,
  channel: Channel,
  kind: RequestKind,
  participant: { id: string; status: ParticipantStatus | null },
): Verdict {
  const refuse = (detail: string, clause: string) => new Refusal('wrong-role', detail, { clause });
  const forTreasury = participant.id === treasuryId;

  if (kind === 'group-profile') {
    return channel === 'treasury'
      ? undefined
      : refuse('Only BTr defines group profiles, without a paper form.', 'C.2');
  }
  if (forTreasury && changesStatus(kind)) {
    return new Refusal('participant-status', 'BTr itself cannot be suspended or terminated.');
  }
  if (channel === 'paper') {
    const allowed = holdsAny(person, ['user-administrator']);
    return allowed ? undefined : refuse('Only a User Administrator records paper forms.', 'C.1.1.1');
  }
  if (kind === 'participant-onboarding') {
    return refuse('A User Administrator records a new participant from its signed paper form.', 'B.4.5.1.2');
  }
  if (channel === 'online') {
    const allowed = holdsAny(person, ['participant-admin']);
    return allowed ? undefined : refuse('Only a Participant Admin prepares requests.', 'C.1.2');
  }
  const revokesForDisabled = kind === 'certificate-revocation' && participant.status !== 'active';
  if (forTreasury || changesStatus(kind) || revokesForDisabled) return undefined;
  return refuse(
    'This request must come from the participant, online or on a signed paper form.',
    'B.4.5.2.1',
  );
}

/** B.4.3.5: a token is reported by its holder, by those who administer it, or by an officer who is told of it. */
export function mayReport(person: Person, userId: string): Verdict {
  if (person.id === userId || holdsAny(person, ['signatory', ...preparerRoles])) return undefined;
  return new Refusal('wrong-role', 'You may report only your own e-token.', { clause: 'B.4.3.5' });
}

export interface WithdrawalFacts {
  channel: Channel;
  submitterId: string | undefined;
  subjects: readonly string[];
  carriedOut: boolean;
}

/** A request is withdrawn by the side that made it. A User Administrator does so for a participant that writes in. */
export function mayWithdraw(
  person: Person,
  { channel, submitterId, subjects, carriedOut }: WithdrawalFacts,
): Verdict {
  if (channel === 'report' || channel === 'clock') {
    return new Refusal('wrong-role', 'This request is not withdrawn: BTr carries it out or rejects it.', {
      clause: 'B.4.5.2.3',
    });
  }
  const allowed =
    channel === 'treasury'
      ? isOfficer(person) && holdsAny(person, actingOfficerRoles)
      : holdsAny(person, ['participant-admin', 'signatory', 'user-administrator']);
  if (!allowed) return new Refusal('wrong-role', 'Only the side that made a request may withdraw it.');
  if (carriedOut) return new Refusal('carried-out', 'It is too late to withdraw this request.');
  const others = subjects.filter((id) => id !== submitterId);
  return notBarred(person, Object.fromEntries(others.map((id) => [id, 'own-request'])));
}
