import type { UseFormReturnType } from '@mantine/form';
import type { RequestKind, Role } from '@nross/policy';
import { filledIn } from '@nross/ui';
import type { ChangeRequest, Schemas, User } from '../../api/client';
import { fromInput, toInput } from '../../time';
import type { Circumstances } from '../circumstances';

export interface PersonDraft {
  userId?: string;
  givenName: string;
  middleName: string;
  familyName: string;
  email: string;
  roles: Role[];
  functions?: string[];
  clearedOn?: string;
}

/**
 * A form's content as people type it. Its fields have the API's names, so that a refusal finds its field.
 * Lists of lines are text here.
 */
export interface ContentDraft {
  kind: RequestKind;
  users?: PersonDraft[];
  userId?: string;
  userIds?: string[];
  ground?: string;
  add?: string[];
  remove?: string[];
  participant?: {
    name: string;
    shortName: string;
    investorType: string;
    representatives: string;
    workstations: string;
  };
  agreementSigned?: boolean;
  feesPaid?: boolean;
  name?: string;
  representatives?: string;
  workstations?: string;
  reason?: string;
  letterReference?: string;
  from?: string;
  until?: string;
  code?: string;
  letter?: string;
  functions?: string[];
  newFunctions?: { code: string; name: string }[];
}

export interface Draft {
  content: ContentDraft;
  /** While the new users are those of a file: the row that each came from. */
  rowsInFile?: number[] | undefined;
  remarks: string;
  attachments: Schemas['Attachment'][];
  paper: {
    signedBy: string;
    checks: { information: boolean; approvingAuthorities: boolean; participantStatus: boolean };
  };
}

export interface FieldsProps {
  form: UseFormReturnType<Draft>;
  circumstances: Circumstances;
  /** Of the request being corrected. */
  requestId?: string | undefined;
  byTreasury: boolean;
}

export const blankPerson = (roles: Role[]): PersonDraft => ({
  givenName: '',
  middleName: '',
  familyName: '',
  email: '',
  roles,
  functions: [],
  clearedOn: '',
});

export function personOf({ id, givenName, middleName, familyName, email, roles }: User): PersonDraft {
  return { userId: id, givenName, middleName: middleName ?? '', familyName, email, roles };
}

const asLines = ({
  representatives,
  workstations,
}: {
  representatives: { name: string }[];
  workstations: string[];
}) => ({
  representatives: representatives.map(({ name }) => name).join('\n'),
  workstations: workstations.join('\n'),
});

function fromLines({
  representatives = '',
  workstations = '',
}: Pick<ContentDraft, 'representatives' | 'workstations'>) {
  const names = representatives.split('\n').filter((name) => name.trim());
  return {
    representatives: names.map((name) => ({ name })),
    workstations: workstations.match(/[^\s,;]+/g) ?? [],
  };
}

const withContent = (content: ContentDraft): Draft => ({
  content,
  remarks: '',
  attachments: [],
  paper: {
    signedBy: '',
    checks: { information: false, approvingAuthorities: false, participantStatus: false },
  },
});

export function blankDraft(
  kind: RequestKind,
  { participant, groups }: Circumstances,
  { userId = '', group: code }: Record<string, string | undefined>,
): Draft {
  const userIds = userId ? [userId] : [];
  const statusChange = { reason: '', letterReference: '' };
  const fields: Record<RequestKind, Omit<ContentDraft, 'kind'>> = {
    'participant-onboarding': {
      participant: { name: '', shortName: '', investorType: '', representatives: '', workstations: '' },
      agreementSigned: false,
      feesPaid: false,
      users: [blankPerson(['participant-admin']), blankPerson(['signatory'])],
    },
    'user-enrolment': { users: [blankPerson(participant.investorType === 'treasury' ? [] : ['user'])] },
    'certificate-renewal': { userIds },
    'token-replacement': { userId, ground: '' },
    'certificate-reissue': { userId, ground: '' },
    'certificate-revocation': { userIds, ground: '' },
    'profile-amendment': { userId, add: [], remove: [] },
    'password-reset': { userId },
    'participant-details': { name: participant.name, ...asLines(participant), users: [] },
    'participant-suspension': statusChange,
    'participant-reinstatement': statusChange,
    'participant-termination': statusChange,
    'group-profile': {
      code: '',
      name: '',
      letter: '',
      functions: [],
      ...groups.find((group) => group.code === code),
      newFunctions: [],
    },
    'continuity-access': { from: '', until: '', reason: '' },
  };
  return withContent({ kind, ...fields[kind] });
}

export function draftOf(
  { content, remarks, attachments }: ChangeRequest,
  circumstances: Circumstances,
): Draft {
  return { ...withContent(contentDraftOf(content, circumstances)), remarks: remarks ?? '', attachments };
}

function contentDraftOf(
  content: Schemas['RequestContent'],
  { participant, users }: Circumstances,
): ContentDraft {
  const typed = <T extends { middleName?: string | null }>(person: T) => ({
    ...person,
    middleName: person.middleName ?? '',
  });
  switch (content.kind) {
    case 'participant-onboarding':
      return {
        ...content,
        participant: { ...content.participant, ...asLines(content.participant) },
        users: content.users.map(typed),
      };
    case 'user-enrolment':
      return { ...content, users: content.users.map(typed) };
    case 'participant-details': {
      const edits = content.users.flatMap((edit) =>
        users.filter(({ id }) => id === edit.userId).map((user) => typed({ ...personOf(user), ...edit })),
      );
      return {
        kind: content.kind,
        name: content.name ?? participant.name,
        ...asLines({ ...participant, ...content }),
        users: edits,
      };
    }
    case 'continuity-access':
      return { ...content, from: toInput(content.from), until: toInput(content.until) };
    default:
      return content;
  }
}

/** The draft as the API takes it. It may be incomplete: the server says what is missing. */
export function formOf({ content: draft, remarks, attachments, paper }: Draft, onPaper: boolean) {
  const { kind, participant, users, from, until } = draft;
  const content = {
    ...draft,
    ...(participant && { participant: { ...participant, ...fromLines(participant) } }),
    ...(kind === 'participant-details' && fromLines(draft)),
    ...(users && { users: users.map((user) => ({ ...user, middleName: user.middleName.trim() || null })) }),
    ...(kind === 'continuity-access' && { from: fromInput(from ?? ''), until: fromInput(until ?? '') }),
  } as Schemas['RequestContentInput'];
  return filledIn({
    content,
    remarks,
    attachmentIds: attachments.map(({ id }) => id),
    ...(onPaper && { paper }),
  });
}
