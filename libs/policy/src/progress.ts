import type { ParticipantStatus } from './access';
import type { Channel } from './channels';
import { requestKinds, type RequestKind } from './kinds';
import { Refusal, type Verdict } from './refusal';
import type { Step } from './steps';

export const outcomes = ['completed', 'rejected', 'withdrawn', 'expired', 'overtaken'] as const;
export type Outcome = (typeof outcomes)[number];

/** Workflows in flight replay this, so a change to it needs a patch in theirs. */
export function reviewSteps(kind: RequestKind, channel: Channel): Step[] {
  const review: Step[] = [];
  if (channel === 'online') review.push('approve');
  // Recording a paper form counts as its evaluation.
  if (channel !== 'paper') review.push('evaluate');
  if (requestKinds[kind].needsEndorsement) review.push('endorse');
  return review;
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
  const { statuses, outlivesStatus } = requestKinds[kind];
  if (statuses.includes(status)) return true;
  return status === 'suspended' ? urgent && !carriedOut : outlivesStatus && carriedOut;
}
