import { endings } from '@nross/policy';
import { z } from 'zod';
import { id, moment } from './fields';
import { actor } from './people';

export const ending = z.enum(endings);

export const certificate = z
  .object({
    serial: z.string(),
    userId: id,
    username: z.string(),
    holderName: z.string(),
    participantId: id,
    participantName: z.string(),
    tokenSerial: z.string(),
    status: z.enum(['valid', 'expired', 'revoked']),
    notBefore: moment,
    notAfter: moment,
    revokedAt: moment.nullable(),
    ground: ending.nullable(),
  })
  .meta({ id: 'Certificate' });

/** `personalised` awaits its hand-over; `spare` stays with its participant and has no live certificate. */
export const tokenStatuses = [
  'in-stock',
  'personalised',
  'held',
  'spare',
  'lost',
  'damaged',
  'retired',
] as const;
export type TokenStatus = (typeof tokenStatuses)[number];

export const token = z
  .object({
    serial: z.string(),
    model: z.string(),
    status: z.enum(tokenStatuses),
    participantId: id.nullable(),
    participantName: z.string().nullable(),
    holderId: id.nullable(),
    holderName: z.string().nullable(),
    certificateSerial: z.string().nullable(),
  })
  .meta({ id: 'Token' });

export const custodyEntry = z.object({
  at: moment,
  status: z.enum(tokenStatuses),
  note: z.string(),
  actor: actor.nullable(),
  requestId: id.nullable(),
});

export const nrossFunction = z.object({ code: z.string(), name: z.string() }).meta({ id: 'NrossFunction' });

export const group = z
  .object({ code: z.string(), name: z.string(), letter: z.string(), functions: z.array(z.string()) })
  .meta({ id: 'GroupProfile' });
export type Group = z.output<typeof group>;

export const profile = z
  .object({ userId: id, functions: z.array(z.string()) })
  .meta({ id: 'IndividualProfile' });

export const auditEntry = z
  .object({
    position: z.int(),
    eventId: id,
    type: z.string(),
    source: z.string(),
    at: moment,
    summary: z.string(),
    clause: z.string().nullable(),
    actor: actor.nullable(),
    participantId: id.nullable(),
    userId: id.nullable(),
    requestId: id.nullable(),
    details: z.record(z.string(), z.unknown()),
  })
  .meta({ id: 'AuditEntry' });

export const notification = z
  .object({ id, at: moment, text: z.string(), requestId: id.nullable(), readAt: moment.nullable() })
  .meta({ id: 'Notification' });
