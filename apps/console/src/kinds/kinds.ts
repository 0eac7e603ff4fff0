import {
  BusinessCalendar,
  mayRenew,
  reissueGrounds,
  replacementGrounds,
  revocationGrounds,
  type RequestKind,
} from '@nross/policy';
import type { User } from '../api/client';
import { dayOf, fromInput, toInput } from '../time';
import { asLines, asTyped, blankPerson, fromLines, fromTyped, personOf } from './draft';
import type { Kind } from './kind';
import {
  ContinuityFields,
  DetailsFields,
  GroupFields,
  OnboardingFields,
  statusFields,
} from './participant-fields';
import { NewUsers } from './person-fields';
import { AmendmentFields, UserFields } from './user-fields';

const tokenOf = ({ certificate }: User) =>
  certificate && certificate.state !== 'revoked'
    ? `Token ${certificate.tokenSerial}, certificate until ${dayOf(certificate.notAfter)}`
    : undefined;

const blankStatusChange = () => ({ reason: '', letterReference: '' });

/** In the order in which the “New request” page offers them. */
export const kinds: { [K in RequestKind]: Kind<K> } = {
  'certificate-renewal': {
    about: 'users',
    purpose: 'A new certificate on the same token, shortly before the old one expires.',
    Fields: UserFields,
    rules: {
      whyNot: (user, { rules }) =>
        mayRenew(user, new Date(), new BusinessCalendar(rules.week), rules.renewalDays),
      note: tokenOf,
      nobody: 'No certificate is due for renewal without a request.',
    },
    blank: ({ userId }) => ({ userIds: userId ? [userId] : [] }),
    keepsToken: true,
  },
  'password-reset': {
    about: 'users',
    purpose: 'For a user who is locked out, or has forgotten their application password.',
    Fields: UserFields,
    rules: { note: ({ password }) => (password.state === 'locked' ? 'The account is locked.' : undefined) },
    blank: ({ userId = '' }) => ({ userId }),
  },
  'profile-amendment': {
    about: 'users',
    purpose: 'Add functions to a user’s profile, or take some away.',
    Fields: AmendmentFields,
    blank: ({ userId = '' }) => ({ userId, add: [], remove: [] }),
  },
  'token-replacement': {
    about: 'users',
    purpose: 'A new token, in place of one that is lost or damaged.',
    Fields: UserFields,
    rules: { grounds: replacementGrounds, note: tokenOf },
    blank: ({ userId = '' }) => ({ userId, ground: '' }),
  },
  'certificate-reissue': {
    about: 'users',
    purpose: 'A new certificate after a compromise, a double lock-out, expiry or revocation.',
    Fields: UserFields,
    rules: { grounds: reissueGrounds, note: tokenOf },
    blank: ({ userId = '' }) => ({ userId, ground: '' }),
    keepsToken: true,
  },
  'certificate-revocation': {
    about: 'users',
    purpose: 'End access for users who leave, or whose certificate must not be used.',
    Fields: UserFields,
    rules: { grounds: revocationGrounds, note: tokenOf },
    blank: ({ userId }) => ({ userIds: userId ? [userId] : [], ground: '' }),
  },

  'user-enrolment': {
    about: 'participant',
    purpose: 'Give new people a username, a profile and an e-token.',
    Fields: NewUsers,
    blank: (_, { participant }) => ({
      users: [blankPerson(participant.investorType === 'treasury' ? [] : ['user'])],
    }),
    toDraft: (content) => ({ ...content, users: content.users.map(asTyped) }),
    fromDraft: ({ users }) => ({ users: fromTyped(users) }),
    newUsers: ({ users }) => users,
  },
  'participant-details': {
    about: 'participant',
    purpose: 'Change roles, names, e-mail addresses, representatives, workstations or the investor type.',
    Fields: DetailsFields,
    blank: (_, { participant }) => ({
      name: participant.name,
      investorType: '',
      ...asLines(participant),
      users: [],
    }),
    toDraft: (content, { participant, users }) => ({
      kind: content.kind,
      name: content.name ?? participant.name,
      investorType: content.investorType ?? '',
      ...asLines({ ...participant, ...content }),
      users: content.users.flatMap((edit) =>
        users.filter(({ id }) => id === edit.userId).map((user) => asTyped({ ...personOf(user), ...edit })),
      ),
    }),
    fromDraft: (draft) => ({ ...fromLines(draft), users: fromTyped(draft.users) }),
  },
  'continuity-access': {
    about: 'participant',
    purpose: 'Connect from BTr’s continuity site for a stated time.',
    Fields: ContinuityFields,
    blank: ({ all }) => ({ from: '', until: '', reason: '', ...(all && { allParticipants: true }) }),
    toDraft: (content) => ({ ...content, from: toInput(content.from), until: toInput(content.until) }),
    fromDraft: ({ from = '', until = '' }) => ({ from: fromInput(from), until: fromInput(until) }),
  },
  'participant-suspension': {
    about: 'participant',
    purpose: 'Disable all of the participant’s access for a time.',
    Fields: statusFields(
      'Once this is endorsed, none of the participant’s users can log in, and its open requests for access wait for the reinstatement. Certificates are not touched.',
    ),
    blank: blankStatusChange,
  },
  'participant-reinstatement': {
    about: 'participant',
    purpose: 'Lift a suspension.',
    Fields: statusFields('Once this is endorsed, the participant’s users can log in again.'),
    blank: blankStatusChange,
  },
  'participant-termination': {
    about: 'participant',
    purpose: 'End the participation for good, and revoke every certificate.',
    Fields: statusFields(
      'Termination is final. Once it is endorsed, the participant’s profile is removed and every certificate is revoked.',
    ),
    blank: blankStatusChange,
    finalWarning: 'Termination is final, and concerns every user of the participant.',
  },

  'participant-onboarding': {
    about: 'nobody',
    Fields: OnboardingFields,
    blank: () => ({
      participant: { name: '', shortName: '', investorType: '', representatives: '', workstations: '' },
      agreementSigned: false,
      feesPaid: false,
      users: [blankPerson(['participant-admin']), blankPerson(['signatory'])],
    }),
    toDraft: ({ participant, users, ...content }) => ({
      ...content,
      participant: { ...participant, ...asLines(participant) },
      users: users.map(asTyped),
    }),
    fromDraft: ({ participant, users }) => ({
      participant: { ...participant, ...fromLines(participant ?? {}) },
      users: fromTyped(users),
    }),
    newUsers: ({ users }) => users,
    createsParticipant: true,
  },
  'group-profile': {
    about: 'nobody',
    Fields: GroupFields,
    blank: ({ group }, { groups }) => ({
      code: '',
      name: '',
      letter: '',
      functions: [],
      ...groups.find(({ code }) => code === group),
      newFunctions: [],
    }),
  },
};

/** The row that goes with a request's content. */
export const kindOf = ({ kind }: { kind: RequestKind }): Kind => kinds[kind];

export function kindsAbout(about: 'users' | 'participant') {
  return Object.entries(kinds).flatMap(([kind, row]) =>
    row.about === about ? [{ kind: kind as RequestKind, purpose: row.purpose }] : [],
  );
}
