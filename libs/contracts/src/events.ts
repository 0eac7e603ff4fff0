import { z } from 'zod';
import { id, moment } from './model/fields';
import { actor, role } from './model/people';
import { ending } from './model/registries';
import { requestStatus, step } from './model/requests';

const anything = z.looseObject({});
const taskNotice = z.object({
  taskId: id,
  step,
  roles: z.array(role),
  barred: z.array(id),
  dueAt: moment,
  urgent: z.boolean(),
});
const renewalNotice = z.object({
  serial: z.string(),
  notAfter: moment,
  daysLeft: z.int(),
  reminds: z.boolean(),
});

/** Every event, with the details that consumers may rely on. Changes also carry `before` and `after`. */
const eventDetails = {
  'access.refused': anything,
  'access.blocked': anything,
  'access.unblocked': anything,
  'access.admitted': anything,
  'access.withdrawn': anything,
  'agreement.accepted': anything,
  'session.opened': anything,
  'session.closed': anything,
  'login.failed': anything,
  'account.locked': anything,
  'password.created': anything,
  'password.changed': anything,
  'password.expiring': anything,
  'participant.created': anything,
  'participant.changed': anything,
  'participant.status-changed': anything,
  'continuity.granted': anything,
  'user.created': anything,
  'user.changed': anything,
  'user.removed': anything,
  'calendar.changed': anything,
  'group.saved': anything,
  'group.joined': anything,
  'group.left': anything,
  'profile.changed': anything,
  'token.changed': anything,
  'tokens.stocked': anything,
  'signature.verified': anything,
  'installation.expiring': anything,
  'list.exported': anything,
  'event.retried': anything,
  'event.dismissed': anything,
  'request.resumed': anything,
  'workflows.lost': anything,
  'certificate.issued': z.object({
    serial: z.string(),
    tokenSerial: z.string(),
    notAfter: moment,
    username: z.string(),
    holderName: z.string(),
    participantName: z.string(),
  }),
  'certificate.revoked': z.object({ serial: z.string(), ground: ending }),
  'renewal.window-opened': renewalNotice,
  'renewal.reminder': renewalNotice,
  'attachment.uploaded': anything,
  'request.submitted': anything,
  'request.decided': anything,
  'request.withdrawn': anything,
  'request.memo-written': anything,
  'request.user-closed': anything,
  'request.closed': z.object({ status: requestStatus, submittedBy: id.nullable() }),
  'task.opened': taskNotice,
  'task.reminded': taskNotice,
  'task.escalated': taskNotice,
};
export type EventName = keyof typeof eventDetails;
export type EventDetails<N extends EventName> = z.output<(typeof eventDetails)[N]>;

/** A CloudEvent in its JSON format. Its subject is the Kafka key, so one subject's events stay in order. */
const cloudEvent = z.object({
  specversion: z.literal('1.0'),
  id,
  source: z.string(),
  type: z.string(),
  subject: z.string(),
  time: moment,
  datacontenttype: z.literal('application/json'),
  /** The id of the HTTP call that led to it. */
  correlationid: z.string().optional(),
  data: z.object({
    summary: z.string(),
    clause: z.string().nullable(),
    actor: actor.nullable(),
    participantId: id.nullable(),
    userId: id.nullable(),
    requestId: id.nullable(),
    details: anything,
  }),
});
export type CloudEvent = z.output<typeof cloudEvent>;

/** An event as a consumer receives it. */
export type ReceivedEvent<N extends EventName = EventName> = {
  [Name in N]: Omit<CloudEvent['data'], 'details'> & {
    name: Name;
    id: string;
    source: string;
    at: Date;
    correlationId: string | undefined;
    details: EventDetails<Name>;
  };
}[N];

export const eventType = (name: EventName) => `nross.${name}.v1`;

const namesByType = new Map(
  (Object.keys(eventDetails) as EventName[]).map((name) => [eventType(name), name]),
);

/** Throws when the text is not an event that this version knows. */
export function readEvent(text: string): ReceivedEvent {
  const { id, source, type, time, data, correlationid: correlationId } = cloudEvent.parse(JSON.parse(text));
  const name = namesByType.get(type);
  if (!name) throw new Error(`Unknown type of event: ${type}`);
  eventDetails[name].parse(data.details);
  return { ...data, name, id, source, correlationId, at: new Date(time) } as ReceivedEvent;
}
