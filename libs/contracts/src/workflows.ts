import type { Action, Channel, Outcome, RequestKind, TaskTerms } from '@nross/policy';
import type { DecisionBodies, Evaluation, Form, IssuedCertificate } from './model/decisions';
import type { Actor, Principal } from './model/people';
import type { ContentOf } from './model/request-content';
import type { Change } from './model/requests';

export const workflowQueue = 'workflows';

/** Running workflows depend on these names. */
export const messages = {
  decide: 'decide',
  withdraw: 'withdraw',
  settle: 'settle',
  stop: 'stop',
  ended: 'ended',
} as const;

/** The type of the failure that carries a refusal out of an activity or an Update. */
export const refusalFailure = 'Refusal';

/** `user-enrolment` runs the workflow `userEnrolment`. */
export type WorkflowFor<K extends string> = K extends `${infer First}-${infer Rest}`
  ? `${First}${Capitalize<WorkflowFor<Rest>>}`
  : K;

export function workflowFor<K extends RequestKind>(kind: K): WorkflowFor<K> {
  return kind.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as WorkflowFor<K>;
}

export function requestWorkflowId(requestId: string, userId?: string | null): string {
  return userId ? `request/${requestId}/${userId}` : `request/${requestId}`;
}

/** A user that a request is about. A new user has an id from submission on, and a username after endorsement. */
export interface Subject {
  userId: string;
  name: string;
  username: string | null;
  /** The certificate that the user had when the request was made. */
  certificateSerial: string | null;
}

/** What the requests service found when it examined a form. */
export interface Findings {
  participantName: string;
  about: string;
  subjects: Subject[];
  changes: Change[];
  /** What no other open request may touch. */
  claims: Claim[];
  /** For a paper form: whether its signer is a signatory. */
  signedBySignatory?: boolean | undefined;
}

/** A hold on a name or an address. Requests about one user meet in the policy's table of conflicts instead. */
export interface Claim {
  key: string;
  /** The user whose share of the request holds it, if any. */
  userId: string | null;
  /** What is claimed, and where the form names it. */
  label: string;
  field: string;
}

interface DecisionDetails extends Omit<DecisionBodies, 'correct' | 'application-password'> {
  correct: Form & { findings: Findings };
  'application-password': { passwordId: string };
}

/** A person's action on a task, as the `decide` Update carries it. */
export type Decision<A extends Action = Action> = {
  [Name in A]: {
    action: Name;
    taskId: string;
    by: Principal;
    details: DecisionDetails[Name];
    /** Recognises the same call when it is sent again. */
    receipt: Receipt;
    correlationId?: string | undefined;
  };
}[A];

/** A decision that has been carried out. `at` is in milliseconds since the epoch. */
export type Decided = Decision & { result: DecisionResult; at: number };

export interface Receipt {
  key: string;
  digest: string;
}

export interface Withdrawal {
  requestId: string;
  by: Principal;
  reason: string;
  receipt: Receipt;
  correlationId?: string | undefined;
}

export interface Closing {
  outcome: Outcome;
  reason: string | null;
  /** An enrolment ends because its token was reported, and not its user with it. */
  userStays?: true;
  /** Only the appointment ends, because BTr called it off. The share goes on, and books another. */
  rebooks?: true;
}

/** Tells a workflow that the task it waits on is cancelled. */
export interface Stop {
  workflowId: string;
  taskId: string;
  closing: Closing;
}

/** A task as its workflow sees it. */
export interface OpenTask extends TaskTerms, Timers {
  id: string;
}

/** In milliseconds since the epoch. */
export interface Timers {
  remindAt: number;
  dueAt: number;
  expiresAt: number | null;
}

/** A request as its workflow sees it. */
export interface RequestFacts<K extends RequestKind = RequestKind> {
  id: string;
  channel: Channel;
  participantId: string;
  content: ContentOf<K>;
  subjects: Subject[];
  initials: Evaluation['initials'];
  /** The User Administrator, whom the policy names as the maker of participants, usernames and profiles. */
  evaluatedBy?: Actor | undefined;
  /** The users whose share has ended. There are some only when a workflow is resumed. */
  finished: string[];
  /** A reissue books its appointment before the issue. One that was filed under the first release books it after. */
  appointmentFirst?: boolean;
  correlationId: string | undefined;
}

export interface DecisionResult {
  passwordId?: string;
  collectedBy?: string;
  issued?: IssuedCertificate;
  /** A revocation found no live certificate. */
  gone?: true;
}

/** What a workflow sends to an activity. */
export interface ActivityCall {
  name: string;
  input: unknown;
  correlationId: string | undefined;
}

export interface WatchedCertificate {
  serial: string;
  notAfter: string;
}
