import type { ContentOf, NewUser, RequestContent } from '@nross/contracts';
import type { RequestKind } from '@nross/policy';
import { examineEnrolment, examineOnboarding, recheckEnrolment, recheckOnboarding } from './enrolment';
import type { Examination, Recheck } from './facts';
import { suspensionLetter, terminationLetter, type Letter } from './letters';
import {
  examineContinuity,
  examineDetails,
  examineGroup,
  examineStatusChange,
  recheckContinuity,
  recheckDetails,
  recheckGroup,
} from './participants';
import {
  examineAmendment,
  examinePasswordReset,
  examineRenewal,
  examineReplacement,
  examineRevocation,
  recheckRevocation,
} from './users';

interface Enrolment {
  participant?: ContentOf<'participant-onboarding'>['participant'];
  users: NewUser[];
}

interface Handling<K extends RequestKind> {
  examine: Examination<K>;
  /** What must still hold when it is endorsed. Null if whatever could change ends the request by itself. */
  recheck: Recheck<K> | null;
  /** Who is new. A kind that enrols is printed as a User Enrollment Form. */
  enrols: ((content: ContentOf<K>) => Enrolment) | null;
  /**
   * How it is carried out for the users whom it names.
   * - `handed-over`: each share apart, ending in a new certificate, its hand-over and a receipt.
   * - `apart`: each share apart, with no new certificate.
   * - `in-one-piece`: in one piece, so no user's share can end alone.
   */
  shares: 'handed-over' | 'apart' | 'in-one-piece';
  /** The letter that advises the participant, once it is carried out. */
  letter: Letter | null;
}

/** All that this service does differently from one kind of request to the next. */
export const kinds: { [K in RequestKind]: Handling<K> } = {
  'participant-onboarding': {
    examine: examineOnboarding,
    recheck: recheckOnboarding,
    enrols: (content) => content,
    shares: 'handed-over',
    letter: null,
  },
  'user-enrolment': {
    examine: examineEnrolment,
    recheck: recheckEnrolment,
    enrols: (content) => content,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-renewal': {
    examine: examineRenewal,
    recheck: null,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'token-replacement': {
    examine: examineReplacement,
    recheck: null,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-reissue': {
    examine: examineReplacement,
    recheck: null,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-revocation': {
    examine: examineRevocation,
    recheck: recheckRevocation,
    enrols: null,
    shares: 'apart',
    letter: null,
  },
  'profile-amendment': {
    examine: examineAmendment,
    recheck: null,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'password-reset': {
    examine: examinePasswordReset,
    recheck: null,
    enrols: null,
    shares: 'apart',
    letter: null,
  },
  'participant-details': {
    examine: examineDetails,
    recheck: recheckDetails,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'participant-suspension': {
    examine: examineStatusChange('suspended'),
    recheck: null,
    enrols: null,
    shares: 'in-one-piece',
    letter: suspensionLetter,
  },
  'participant-reinstatement': {
    examine: examineStatusChange('active'),
    recheck: null,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'participant-termination': {
    examine: examineStatusChange('terminated'),
    recheck: null,
    enrols: null,
    shares: 'in-one-piece',
    letter: terminationLetter,
  },
  'group-profile': {
    examine: examineGroup,
    recheck: recheckGroup,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'continuity-access': {
    examine: examineContinuity,
    recheck: recheckContinuity,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
};

const handlingOf = ({ kind }: RequestContent) => kinds[kind] as Handling<RequestKind>;

export const examine: Examination<RequestKind> = (content, facts) =>
  handlingOf(content).examine(content, facts);

export const recheck: Recheck<RequestKind> = (content, facts, shares) =>
  handlingOf(content).recheck?.(content, facts, shares) ?? [];

/** The functions that a request would give to users, if it is of a kind that sets their profiles. */
export function functionsAskedIn(content: RequestContent): string[] | undefined {
  if ('add' in content) return content.add;
  const users = enrolmentIn(content)?.users;
  return users && [...new Set(users.flatMap(({ functions }) => functions))];
}

export const enrolmentIn = (content: RequestContent): Enrolment | undefined =>
  handlingOf(content).enrols?.(content);
