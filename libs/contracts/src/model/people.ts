import {
  admissionStates,
  participantStatuses,
  passwordStates,
  roles,
  tokenPasswordStates,
} from '@nross/policy';
import { z } from 'zod';
import { date, distinct, id, line, moment, networkAddress, timeOfDay } from './fields';

export const role = z.enum(roles).meta({ id: 'Role' });
export const roleList = distinct(z.array(role).min(1, 'Give at least one role.').max(roles.length));
export const participantStatus = z.enum(participantStatuses);

export const personName = {
  givenName: line(60),
  middleName: line(60).nullish(),
  familyName: line(60),
};

/** Who did something, as records name them. */
export const actor = z.object({ id, username: z.string(), name: z.string() }).meta({ id: 'Actor' });
export type Actor = z.output<typeof actor>;

const otherAccounts = z
  .array(id)
  .optional()
  .describe('The other accounts that BTr has confirmed as this person’s');

/** The person behind a call, as the gateway vouches for them. */
export const principal = z.object({ ...actor.shape, participantId: id, roles: z.array(role), otherAccounts });
export type Principal = z.output<typeof principal>;

export const representatives = distinct(z.array(z.strictObject({ name: line() })).max(20), 'name');
export const workstations = distinct(z.array(networkAddress).max(100));

export const participant = z
  .object({
    id,
    name: z.string(),
    shortName: z.string(),
    investorType: z.string(),
    status: participantStatus,
    representatives,
    workstations,
    continuity: z
      .array(z.object({ from: moment, until: moment }))
      .describe('Periods of BCP access that have not ended'),
    createdAt: moment,
  })
  .meta({ id: 'Participant' });
export type Participant = z.output<typeof participant>;

export const user = z
  .object({
    id,
    participantId: id,
    participantName: z.string(),
    username: z.string(),
    ...personName,
    email: z.string(),
    roles: z.array(role),
    otherAccounts,
    status: z.enum(['active', 'removed']),
    clearedOn: date,
    agreementAcceptedAt: moment.nullable(),
    password: z.object({ state: z.enum(passwordStates), expiresAt: moment.nullable() }),
    certificate: z
      .object({
        serial: z.string(),
        tokenSerial: z.string(),
        notAfter: moment,
        state: z.enum(admissionStates),
      })
      .nullable()
      .describe('The most recent one'),
  })
  .meta({ id: 'User' });
export type User = z.output<typeof user>;

export const businessWeek = z.strictObject({
  timeZone: z
    .string()
    .refine(
      (zone) => zone === 'UTC' || Intl.supportedValuesOf('timeZone').includes(zone),
      'Give a time zone such as Asia/Manila.',
    )
    .default('Asia/Manila'),
  weekdays: z.array(z.int().min(1).max(7)).min(1).default([1, 2, 3, 4, 5]),
  opens: timeOfDay.default('08:00'),
  closes: timeOfDay.default('17:00'),
});

export const opensFirst = z.refine<{ opens: string; closes: string }>(({ opens, closes }) => opens < closes, {
  path: ['closes'],
  error: 'Closing must come after opening.',
});

export const specialDay = z
  .strictObject({
    date,
    name: line(),
    hours: z
      .strictObject({ opens: timeOfDay, closes: timeOfDay })
      .check(opensFirst)
      .nullable()
      .describe('Null when NRoSS is closed all day'),
  })
  .meta({ id: 'SpecialDay' });

export const session = z
  .object({
    user,
    participant,
    tokenPassword: z
      .object({ state: z.enum(tokenPasswordStates), expiresAt: moment.nullable() })
      .optional()
      .describe('Only where e-tokens must report their passwords'),
    /** The settings that a client needs to offer only what is allowed. */
    rules: z.object({
      idleMinutes: z.number(),
      renewalDays: z.int(),
      passwordHistory: z.int(),
      allowRepeatedLetters: z.boolean(),
      week: businessWeek,
    }),
  })
  .meta({ id: 'Session' });
export type Session = z.output<typeof session>;

/** What the gateway knows of a caller before any login. */
export const connection = z.object({ fingerprint: z.string(), address: z.string() });
export type Connection = z.output<typeof connection>;
