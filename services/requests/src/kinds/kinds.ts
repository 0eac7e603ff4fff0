import type { ContentOf, NewUser, RequestContent } from '@nross/contracts';
import type { RequestKind } from '@nross/policy';
import { examineEnrolment, examineOnboarding } from './enrolment';
import type { Examination } from './facts';
import { suspensionLetter, terminationLetter, type Letter } from './letters';
import { examineContinuity, examineDetails, examineGroup, examineStatusChange } from './participants';
import {
  examineAmendment,
  examinePasswordReset,
  examineRenewal,
  examineReplacement,
  examineRevocation,
} from './users';

interface Enrolment {
  participant?: ContentOf<'participant-onboarding'>['participant'];
  users: NewUser[];
}

interface Handling<K extends RequestKind> {
  examine: Examination<K>;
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
    enrols: (content) => content,
    shares: 'handed-over',
    letter: null,
  },
  'user-enrolment': {
    examine: examineEnrolment,
    enrols: (content) => content,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-renewal': {
    examine: examineRenewal,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'token-replacement': {
    examine: examineReplacement,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-reissue': {
    examine: examineReplacement,
    enrols: null,
    shares: 'handed-over',
    letter: null,
  },
  'certificate-revocation': {
    examine: examineRevocation,
    enrols: null,
    shares: 'apart',
    letter: null,
  },
  'profile-amendment': {
    examine: examineAmendment,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'password-reset': {
    examine: examinePasswordReset,
    enrols: null,
    shares: 'apart',
    letter: null,
  },
  'participant-details': {
    examine: examineDetails,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'participant-suspension': {
    examine: examineStatusChange('suspended'),
    enrols: null,
    shares: 'in-one-piece',
    letter: suspensionLetter,
  },
  'participant-reinstatement': {
    examine: examineStatusChange('active'),
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'participant-termination': {
    examine: examineStatusChange('terminated'),
    enrols: null,
    shares: 'in-one-piece',
    letter: terminationLetter,
  },
  'group-profile': {
    examine: examineGroup,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
  'continuity-access': {
    examine: examineContinuity,
    enrols: null,
    shares: 'in-one-piece',
    letter: null,
  },
};

const handlingOf = ({ kind }: RequestContent) => kinds[kind] as Handling<RequestKind>;

export const examine: Examination<RequestKind> = (content, facts) =>
  handlingOf(content).examine(content, facts);

export const enrolmentIn = (content: RequestContent): Enrolment | undefined =>
  handlingOf(content).enrols?.(content);
