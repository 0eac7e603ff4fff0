import type { ParticipantStatus } from './access';
import type { Channel } from './channels';
import { requestKinds, type RequestKind } from './kinds';
import { Refusal, type Verdict } from './refusal';
import { steps, type Step } from './steps';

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

/** The clause under which a step is logged. Each kind has its own for its review. */
export function clauseOfStep(kind: RequestKind, step: Step): string {
  if (step !== 'approve' && step !== 'evaluate' && step !== 'endorse') return steps[step].clause;
  const { reviewClauses, clause } = requestKinds[kind];
  return reviewClauses[step] ?? clause;
}

/** C.4: whether the participant must not know of a request. One that is never endorsed stays unknown to it. */
export function isUndisclosed(request: {
  kind: RequestKind;
  channel: Channel;
  carriedOut: boolean;
}): boolean {
  return requestKinds[request.kind].advisedByLetter && request.channel === 'treasury' && !request.carriedOut;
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
 * For what follows at once from an endorsement. A suspension at that same moment counts as coming after it: it keeps
 * everyone out, and holds up the steps that remain.
 */
export function statusAllowsEndorsed(
  kind: RequestKind,
  participant: { name: string; status: ParticipantStatus },
): Verdict {
  return participant.status === 'suspended' ? undefined : statusAllows(kind, participant);
}

/** Whether an open request can still be done in its participant's new status. A suspension ends, so it only holds up. */
export function goesOn(
  { kind, carriedOut }: { kind: RequestKind; carriedOut: boolean },
  status: ParticipantStatus,
): boolean {
  const { statuses, outlivesStatus, changesStatus } = requestKinds[kind];
  if (statuses.includes(status)) return true;
  return status === 'suspended' ? !changesStatus : outlivesStatus && carriedOut;
}

interface Progress {
  kind: RequestKind;
  carriedOut: boolean;
  urgent: boolean;
  content: object;
}

const givingSteps: Step[] = ['issue', 'book-pickup', 'hand-over'];

/**
 * Why a step must wait for the participant's reinstatement (B.4.5.1.3.2, B.4.5.1.4.4). What takes access away does not:
 * a key that someone else may hold is revoked, and only its successor is withheld.
 */
export function heldUp(
  request: Progress,
  step: Step,
  participant: { name: string; status: ParticipantStatus },
): Verdict {
  const { kind, carriedOut, urgent, content } = request;
  if (requestKinds[kind].outlivesStatus && carriedOut) return undefined;
  const removesFunctions = 'remove' in content && Array.isArray(content.remove) && content.remove.length > 0;
  const revokes = urgent && 'ground' in content && !givingSteps.includes(step);
  return (revokes || removesFunctions) && participant.status === 'suspended'
    ? undefined
    : statusAllows(kind, participant);
}

/** Once this step is taken for a user, their share can no longer be withdrawn or rejected. */
export function carriesOut(kind: RequestKind, step: Step): boolean {
  // A replacement skips its revocation if another request has revoked the certificate.
  return step === 'revoke' || step === 'issue' || step === requestKinds[kind].carriedOutAt;
}
