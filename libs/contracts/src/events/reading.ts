import { z } from 'zod';
import { eventDetails, type EventDetails, type EventName } from './details';
import { cloudEvent, eventType, type CloudEvent } from './envelope';
import { texts, time, uuid } from './shapes';

const taskNotice = z.object({
  taskId: uuid,
  step: z.string(),
  roles: texts,
  barred: z.array(uuid),
  dueAt: time,
  urgent: z.boolean(),
});
const renewalNotice = z.object({
  serial: z.string(),
  notAfter: time,
  daysLeft: z.int(),
  reminds: z.boolean(),
});

const appointment = z.object({ from: time, until: time, userName: z.string(), revision: z.int() });

/** The details that every version has written, and that consumers may rely on. Stored events forbid adding to them. */
const guaranteed = {
  'certificate.issued': z.object({
    serial: z.string(),
    tokenSerial: z.string(),
    notAfter: time,
    username: z.string(),
    holderName: z.string(),
    participantName: z.string(),
  }),
  'certificate.revoked': z.object({ serial: z.string(), ground: z.string() }),
  'request.pickup-booked': appointment,
  'request.pickup-missed': appointment,
  'request.pickup-cancelled': appointment,
  'renewal.window-opened': renewalNotice,
  'renewal.reminder': renewalNotice,
  'request.closed': z.object({ status: z.string(), submittedBy: uuid.nullable() }),
  'task.opened': taskNotice,
  'task.reminded': taskNotice,
  'task.escalated': taskNotice,
} satisfies Partial<Record<EventName, z.ZodType>>;
type Guaranteed = typeof guaranteed;

/** As another version may have written it: any field may be absent, and an enum may have other values. */
type Lenient<T> = T extends string
  ? string
  : T extends (infer Item)[]
    ? Lenient<Item>[]
    : T extends object
      ? { [Field in keyof T]?: Lenient<T[Field]> }
      : T;

export type StoredDetails<N extends EventName> = Lenient<EventDetails<N>> &
  (N extends keyof Guaranteed ? z.output<Guaranteed[N]> : unknown);

/** An event as a consumer receives it. */
export type ReceivedEvent<N extends EventName = EventName> = {
  [Name in N]: Omit<CloudEvent['data'], 'details'> & {
    name: Name;
    id: string;
    source: string;
    at: Date;
    correlationId: string | undefined;
    details: StoredDetails<Name>;
  };
}[N];

const namesByType = new Map(
  (Object.keys(eventDetails) as EventName[]).map((name) => [eventType(name), name]),
);

/** Throws when the text is not an event that this version knows. The details come back whole, for the audit log. */
export function readEvent(text: string): ReceivedEvent {
  const { id, source, type, time, data, correlationid: correlationId } = cloudEvent.parse(JSON.parse(text));
  const name = namesByType.get(type);
  if (!name) throw new Error(`Unknown type of event: ${type}`);
  if (name in guaranteed) guaranteed[name as keyof Guaranteed].parse(data.details);
  return { ...data, name, id, source, correlationId, at: new Date(time) } as ReceivedEvent;
}
