import { participantStatuses, type ParticipantStatus } from './access';
import { Refusal, type Verdict } from './refusal';
import type { Step } from './steps';

interface KindRules {
  title: string;
  clause: string;
  /** A participant that leaves these statuses overtakes its open requests of this kind. */
  statuses: readonly ParticipantStatus[];
  statusClause: string;
  /** Once this step is taken, the request can no longer be withdrawn. */
  carriedOutAt: Step;
}

const kind = (
  title: string,
  clause: string,
  carriedOutAt: Step,
  statuses: readonly ParticipantStatus[] = ['active'],
  statusClause = 'C.3',
): KindRules => ({ title, clause, carriedOutAt, statuses, statusClause });

export const requestKinds = {
  'participant-onboarding': kind('Participant onboarding', 'B.4.5.1.2', 'endorse'),
  'user-enrolment': kind('User enrolment', 'B.4.6.1', 'issue'),
  'certificate-renewal': kind('Certificate renewal', 'B.4.5.1.3', 'issue', ['active'], 'B.4.5.1.3.2'),
  'token-replacement': kind('Token replacement', 'B.4.6.2', 'revoke', ['active'], 'B.4.5.1.4.4'),
  'certificate-reissue': kind('Certificate reissue', 'B.4.5.1.4.2', 'issue', ['active'], 'B.4.5.1.4.4'),
  'certificate-revocation': kind('Certificate revocation', 'B.4.5.2', 'revoke', participantStatuses),
  'profile-amendment': kind('Profile amendment', 'C.5', 'endorse'),
  'password-reset': kind('Application password reset', 'B.3.2.2.1', 'application-password'),
  'participant-details': kind('Participant details', 'A.1.3', 'endorse', ['active', 'suspended']),
  'participant-suspension': kind('Suspension', 'C.3.1', 'endorse'),
  'participant-reinstatement': kind('Reinstatement', 'C.3', 'endorse', ['suspended']),
  'participant-termination': kind('Termination', 'C.3.2', 'endorse', ['active', 'suspended']),
  'group-profile': kind('Group profile', 'C.1.1.2', 'create-group'),
  'continuity-access': kind('Continuity (BCP) access', 'A.3', 'endorse'),
};
export type RequestKind = keyof typeof requestKinds;
export const requestKindNames = Object.keys(requestKinds) as [RequestKind, ...RequestKind[]];

export const outcomes = ['completed', 'rejected', 'withdrawn', 'expired', 'overtaken'] as const;
export type Outcome = (typeof outcomes)[number];

export const replacementGrounds = ['lost', 'damaged'] as const;
export const reissueGrounds = ['compromised', 'shared', 'both-locked', 'expired', 'revoked'] as const;
export const revocationGrounds = [
  'resigned',
  'transferred',
  'compromised',
  'terminated',
  'expired',
  'lost',
] as const;

/** Why a certificate ends. The last two are never asked for: they follow from other steps. */
export const endings = [
  ...revocationGrounds,
  'damaged',
  'shared',
  'both-locked',
  'renewed',
  'uncollected',
] as const;
export type Ending = (typeof endings)[number];

export const endingClauses: Record<Ending, string> = {
  resigned: 'B.4.5.2.3.1',
  transferred: 'B.4.5.2.3.1',
  compromised: 'B.4.5.2.3.2',
  terminated: 'B.4.5.2.3.3',
  expired: 'B.4.5.2.3.4',
  lost: 'B.4.5.2.3.5',
  damaged: 'B.4.6.2.1',
  shared: 'B.4.5.1.1.4',
  'both-locked': 'B.4.5.1.1.5',
  renewed: 'B.4.3.2',
  uncollected: 'B.4.6.1.2',
};

/** Someone else may hold the key: access is blocked at once, and the request goes first (B.4.3.5). */
export function endangersKey(ground: string): boolean {
  return ['lost', 'compromised', 'shared'].includes(ground);
}

/** The person leaves, and not only their certificate. */
export function removesUser(ground: string): boolean {
  return ['resigned', 'transferred', 'terminated'].includes(ground);
}

export function statusAllows(
  kind: RequestKind,
  participant: { name: string; status: ParticipantStatus },
): Verdict {
  const { title, statuses, statusClause } = requestKinds[kind];
  if (statuses.includes(participant.status)) return undefined;
  const detail = `${title} is not possible while ${participant.name} is ${participant.status}.`;
  return new Refusal('participant-status', detail, { clause: statusClause });
}

/**
 * Whether an open request goes on in its participant's new status. A key that someone else may hold is revoked
 * even during a suspension, and only its successor is withheld.
 */
export function goesOn(
  { kind, urgent, carriedOut }: { kind: RequestKind; urgent: boolean; carriedOut: boolean },
  status: ParticipantStatus,
): boolean {
  if (requestKinds[kind].statuses.includes(status)) return true;
  return status === 'suspended' ? urgent && !carriedOut : kind === 'participant-termination' && carriedOut;
}
