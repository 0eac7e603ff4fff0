import {
  mostUsersInRequest,
  reissueGrounds,
  replacementGrounds,
  revocationGrounds,
  type RequestKind,
} from '@nross/policy';
import { z } from 'zod';
import {
  confirmed,
  date,
  distinct,
  email,
  functionCode,
  functionCodes,
  groupCode,
  id,
  line,
  moment,
  paragraph,
} from './fields';
import { personName, representatives, roleList, workstations } from './people';

const many = <T extends z.ZodType>(entry: T) =>
  z.array(entry).min(1, 'Name at least one user.').max(mostUsersInRequest);

export const newUser = z
  .strictObject({
    ...personName,
    email,
    roles: roleList,
    functions: functionCodes.default([]),
    clearedOn: date.describe('The date of the security clearance (A.2.1)'),
  })
  .meta({ id: 'NewUser' });
export type NewUser = z.output<typeof newUser>;

export const newParticipant = z.strictObject({
  name: line(),
  shortName: z
    .string()
    .trim()
    .toLowerCase()
    .refine((name) => /^[a-z0-9]{1,4}$/.test(name), {
      error: 'Use one to four letters or digits.',
      params: { clause: 'B.2.2.1' },
    }),
  investorType: groupCode,
  representatives: representatives.default([]),
  workstations: workstations.default([]),
});

export const detailChanges = z.strictObject({
  name: line().optional(),
  investorType: groupCode
    .optional()
    .describe('Usernames and tokens stay. The functions that the new group profile lacks go (C.2)'),
  representatives: representatives.optional(),
  workstations: workstations.optional(),
  users: distinct(
    z
      .array(
        z
          .strictObject({ ...personName, email, roles: roleList })
          .partial()
          .extend({ userId: id }),
      )
      .max(mostUsersInRequest),
    'userId',
  ).default([]),
});

export const groupDefinition = z.strictObject({
  code: groupCode,
  name: line(60),
  letter: z.string().regex(/^[a-z]$/, 'Give one lower-case letter.'),
  functions: functionCodes,
  newFunctions: distinct(z.array(z.strictObject({ code: functionCode, name: line() })).max(200), 'code')
    .default([])
    .describe('Functions to add to the catalogue'),
});

const statusChange = {
  reason: paragraph,
  letterReference: line(60)
    .optional()
    .describe('The letter that advises the participant, when BTr starts it (C.4)'),
};

/** What is asked for, by kind of request. */
const fieldsByKind = {
  'participant-onboarding': {
    participant: newParticipant,
    agreementSigned: confirmed('The Participation Agreement must be signed first.', 'B.4.5.1.2'),
    feesPaid: confirmed('The fees must be paid first.', 'B.4.5.1.2'),
    users: distinct(many(newUser), 'email'),
  },
  'user-enrolment': { users: distinct(many(newUser), 'email') },
  'certificate-renewal': { userIds: distinct(many(id)) },
  'token-replacement': { userId: id, ground: z.enum(replacementGrounds) },
  'certificate-reissue': { userId: id, ground: z.enum(reissueGrounds) },
  'certificate-revocation': { userIds: distinct(many(id)), ground: z.enum(revocationGrounds) },
  'profile-amendment': { userId: id, add: functionCodes.default([]), remove: functionCodes.default([]) },
  'password-reset': { userId: id },
  'participant-details': detailChanges.shape,
  'participant-suspension': statusChange,
  'participant-reinstatement': statusChange,
  'participant-termination': statusChange,
  'group-profile': groupDefinition.shape,
  'continuity-access': {
    from: moment,
    until: moment,
    reason: paragraph,
    allParticipants: z.boolean().optional().describe('BTr opens the continuity site for everyone'),
  },
} satisfies Record<RequestKind, z.ZodRawShape>;

const contentOf = <K extends string, S extends z.ZodRawShape>(kind: K, fields: S) =>
  z.strictObject({ kind: z.literal(kind), ...fields });

type Fields = typeof fieldsByKind;
type Content = { [K in keyof Fields]: ReturnType<typeof contentOf<K, Fields[K]>> }[keyof Fields];

const contents = Object.entries(fieldsByKind).map(([kind, fields]) => contentOf(kind, fields)) as [
  Content,
  ...Content[],
];

export const requestContent = z.discriminatedUnion('kind', contents).meta({ id: 'RequestContent' });
export type RequestContent = z.output<typeof requestContent>;
export type ContentOf<K extends RequestKind> = {
  [Kind in RequestKind]: Extract<RequestContent, { kind: Kind }>;
}[K];
