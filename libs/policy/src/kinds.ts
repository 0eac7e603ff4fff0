import { participantStatuses, type ParticipantStatus } from './access';
import type { Aim } from './aims';
import type { Channel } from './channels';
import type { Step } from './steps';

interface KindRules {
  title: string;
  clause: string;
  /** The clauses of its review steps, where they are not its own. */
  reviewClauses: Partial<Record<Step, string>>;
  /** What it does for the users that it names, unless its ground says otherwise. */
  aim: Aim | null;
  /** The one channel by which it may arrive, and what any other is told. */
  onlyBy: { channel: Channel; because: string; clause: string } | null;
  /** For whom BTr may start it without a paper form. It always may for itself. */
  treasuryStarts: 'for-itself' | 'for-the-disabled' | 'for-anyone';
  /** BTr's own status never changes. */
  changesStatus: boolean;
  /** If BTr starts it, the participant learns of it only once it is endorsed (C.4). */
  advisedByLetter: boolean;
  /** Running workflows replay this, so a change to it needs a patch in theirs. */
  needsEndorsement: boolean;
  /** Once this step is taken, the request can no longer be withdrawn. */
  carriedOutAt: Step;
  /** In any other status it is refused, and one that is open is held up or overtaken. */
  statuses: readonly ParticipantStatus[];
  statusClause: string;
  /** Once carried out, it has work left in the status that it brought about. */
  outlivesStatus: boolean;
  /** Its review is due within hours, as that of any request with a report is. */
  alwaysUrgent: boolean;
}

const usual = {
  reviewClauses: {},
  advisedByLetter: false,
  aim: null,
  onlyBy: null,
  treasuryStarts: 'for-itself',
  changesStatus: false,
  needsEndorsement: true,
  statuses: ['active'],
  statusClause: 'C.3',
  outlivesStatus: false,
  alwaysUrgent: false,
} as const;

const statusChange = {
  ...usual,
  treasuryStarts: 'for-anyone',
  changesStatus: true,
  carriedOutAt: 'endorse',
} as const;

const loseAccess = {
  ...statusChange,
  advisedByLetter: true,
  reviewClauses: { approve: 'C.4', evaluate: 'C.4', endorse: 'C.4' },
} as const;
const enrolling = { approve: 'B.4.5.1.2', evaluate: 'B.4.5.1.2.1', endorse: 'B.4.6.1.1' };
const replacing = { evaluate: 'B.4.5.1.4.3', endorse: 'B.4.5.1.4.5' };

const kinds = {
  'participant-onboarding': {
    ...usual,
    title: 'Participant onboarding',
    aim: 'enrol',
    clause: 'B.4.5.1.2',
    reviewClauses: enrolling,
    onlyBy: {
      channel: 'paper',
      because: 'A User Administrator records a new participant from its signed paper form.',
      clause: 'B.4.5.1.2',
    },
    carriedOutAt: 'endorse',
  },
  'user-enrolment': {
    ...usual,
    title: 'User enrolment',
    aim: 'enrol',
    clause: 'B.4.6.1',
    reviewClauses: enrolling,
    carriedOutAt: 'issue',
  },
  'certificate-renewal': {
    ...usual,
    title: 'Certificate renewal',
    aim: 'renew',
    clause: 'B.4.5.1.3',
    reviewClauses: { approve: 'B.4.5.1.3.1', evaluate: 'B.4.5.1.3.1', endorse: 'B.4.5.1.3.3' },
    carriedOutAt: 'issue',
    statusClause: 'B.4.5.1.3.2',
  },
  'token-replacement': {
    ...usual,
    title: 'Token replacement',
    aim: 'replace',
    clause: 'B.4.6.2',
    reviewClauses: { approve: 'B.4.5.1.4.1', ...replacing },
    carriedOutAt: 'revoke',
    statusClause: 'B.4.5.1.4.4',
  },
  'certificate-reissue': {
    ...usual,
    title: 'Certificate reissue',
    aim: 'reissue',
    clause: 'B.4.5.1.4.2',
    reviewClauses: replacing,
    carriedOutAt: 'issue',
    statusClause: 'B.4.5.1.4.4',
  },
  'certificate-revocation': {
    ...usual,
    title: 'Certificate revocation',
    aim: 'expire',
    clause: 'B.4.5.2',
    reviewClauses: { approve: 'B.4.5.2.2', evaluate: 'B.4.5.2.4', endorse: 'B.4.5.2.3' },
    treasuryStarts: 'for-the-disabled',
    carriedOutAt: 'revoke',
    statuses: participantStatuses,
  },
  'profile-amendment': {
    ...usual,
    title: 'Profile amendment',
    aim: 'functions',
    clause: 'C.5',
    carriedOutAt: 'endorse',
  },
  'password-reset': {
    ...usual,
    title: 'Application password reset',
    aim: 'password',
    clause: 'B.3.2.2.1',
    // The User Administrator alone resets a password.
    needsEndorsement: false,
    carriedOutAt: 'application-password',
  },
  'participant-details': {
    ...usual,
    title: 'Participant details',
    aim: 'details',
    clause: 'A.1.3',
    carriedOutAt: 'endorse',
    statuses: ['active', 'suspended'],
  },
  'participant-suspension': { ...loseAccess, title: 'Suspension', clause: 'C.3.1' },
  'participant-reinstatement': {
    ...statusChange,
    title: 'Reinstatement',
    clause: 'C.3',
    statuses: ['suspended'],
  },
  'participant-termination': {
    ...loseAccess,
    title: 'Termination',
    clause: 'C.3.2',
    statuses: ['active', 'suspended'],
    outlivesStatus: true,
  },
  'group-profile': {
    ...usual,
    title: 'Group profile',
    clause: 'C.1.1.2',
    reviewClauses: { evaluate: 'C.1.1', endorse: 'C.1.1' },
    onlyBy: {
      channel: 'treasury',
      because: 'Only BTr defines group profiles, without a paper form.',
      clause: 'C.2',
    },
    treasuryStarts: 'for-anyone',
    carriedOutAt: 'create-group',
  },
  'continuity-access': {
    ...usual,
    title: 'Continuity (BCP) access',
    clause: 'A.3',
    treasuryStarts: 'for-anyone',
    carriedOutAt: 'endorse',
    alwaysUrgent: true,
  },
} satisfies Record<string, KindRules>;

export type RequestKind = keyof typeof kinds;
/** All that the policy says of each kind of request. A row here makes the compiler ask for one in every other layer. */
export const requestKinds: Record<RequestKind, KindRules> = kinds;
export const requestKindNames = Object.keys(kinds) as [RequestKind, ...RequestKind[]];
