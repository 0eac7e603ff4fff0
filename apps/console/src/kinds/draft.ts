import type { UseFormReturnType } from '@mantine/form';
import type { RequestKind, Role } from '@nross/policy';
import type { Schemas, User } from '../api/client';
import type { Circumstances, UserRules } from './circumstances';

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
  investorType?: string;
  representatives?: string;
  workstations?: string;
  reason?: string;
  letterReference?: string;
  from?: string;
  until?: string;
  allParticipants?: boolean;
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
  rules: UserRules;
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

export const asLines = ({
  representatives,
  workstations,
}: {
  representatives: { name: string }[];
  workstations: string[];
}) => ({
  representatives: representatives.map(({ name }) => name).join('\n'),
  workstations: workstations.join('\n'),
});

export function fromLines({
  representatives = '',
  workstations = '',
}: Pick<ContentDraft, 'representatives' | 'workstations'>) {
  const names = representatives.split('\n').filter((name) => name.trim());
  return {
    representatives: names.map((name) => ({ name })),
    workstations: workstations.match(/[^\s,;]+/g) ?? [],
  };
}

export const asTyped = <T extends { middleName?: string | null }>(person: T) => ({
  ...person,
  middleName: person.middleName ?? '',
});

export const fromTyped = (people: PersonDraft[] = []) =>
  people.map((person) => ({ ...person, middleName: person.middleName.trim() || null }));
