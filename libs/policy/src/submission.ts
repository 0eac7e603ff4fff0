import type { ParticipantStatus } from './access';
import type { Channel } from './channels';
import { notBarred } from './duties';
import { removesUser } from './grounds';
import { requestKinds, type RequestKind } from './kinds';
import { Refusal, type Verdict } from './refusal';
import {
  actingOfficerRoles,
  describeRoles,
  holdsAny,
  isOfficer,
  preparerRoles,
  treasuryId,
  type Person,
} from './roles';

/** Who may start which kind of request, and by which channel. A new participant has no status yet. */
export function mayStart(
  person: Person,
  channel: Channel,
  kind: RequestKind,
  participant: { id: string; status: ParticipantStatus | null },
): Verdict {
  const refuse = (detail: string, clause: string) => new Refusal('wrong-role', detail, { clause });
  const forTreasury = participant.id === treasuryId;
  const { onlyBy, changesStatus, treasuryStarts } = requestKinds[kind];

  if (onlyBy && channel !== onlyBy.channel) return refuse(onlyBy.because, onlyBy.clause);
  if (forTreasury && changesStatus) {
    return new Refusal('participant-status', 'BTr itself cannot be suspended or terminated.');
  }
  if (channel === 'paper') {
    const allowed = holdsAny(person, ['user-administrator']);
    return allowed ? undefined : refuse('Only a User Administrator records paper forms.', 'C.1.1.1');
  }
  if (channel === 'online') {
    const allowed = holdsAny(person, ['participant-admin']);
    return allowed ? undefined : refuse('Only a Participant Admin prepares requests.', 'C.1.2');
  }
  const forDisabled = treasuryStarts === 'for-the-disabled' && participant.status !== 'active';
  if (forTreasury || forDisabled || treasuryStarts === 'for-anyone') return undefined;
  return refuse(
    'This request must come from the participant, online or on a signed paper form.',
    'B.4.5.2.1',
  );
}

/** B.4.3.5: a token is reported by its holder, by those who administer it, or by an officer who is told of it. */
export function mayReport(person: Person, userId: string, ground = 'lost'): Verdict {
  if (holdsAny(person, ['signatory', ...preparerRoles])) return undefined;
  if (removesUser(ground))
    return new Refusal('wrong-role', 'A Participant Admin or a signatory stops a leaver’s access.', {
      clause: 'B.4.5.2.3.1',
    });
  if (person.id === userId) return undefined;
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

/** Those who may reject one user's share by itself. */
export const shareRejecters = ['user-administrator', 'approving-officer'] as const;

export function mayRejectShare(
  person: Person,
  { subjects, carriedOut }: Pick<WithdrawalFacts, 'subjects' | 'carriedOut'>,
): Verdict {
  if (!holdsAny(person, shareRejecters))
    return new Refusal('wrong-role', `This is for the ${describeRoles(shareRejecters)}.`);
  if (carriedOut) return new Refusal('carried-out', 'It is too late to reject this.');
  return notBarred(person, Object.fromEntries(subjects.map((id) => [id, 'own-request'])));
}
