import { channels, duties, reportGrounds, type Action } from '@nross/policy';
import { z } from 'zod';
import { decisionBodies, form } from '../model/decisions';
import { role } from '../model/people';
import { attachment, memo, requestKind, requestStatus, step } from '../model/requests';
import { recorded } from './recorded';
import { none, time, uuid } from './shapes';

const taskNotice = z.strictObject({
  taskId: uuid,
  step,
  roles: z.array(role),
  barred: z.array(uuid),
  dueAt: time,
  urgent: z.boolean(),
});

const stranding = z.strictObject({ step, roles: z.array(role) });

const report = z.strictObject({ ground: z.enum(reportGrounds), tokenSerial: z.string().nullable() });

/** `revision` grows with each change to one user's appointment in one request. */
const appointment = z.strictObject({ from: time, until: time, userName: z.string(), revision: z.int() });

const renewalNotice = z.strictObject({
  serial: z.string(),
  notAfter: time,
  daysLeft: z.int(),
  reminds: z.boolean(),
});

/** What each action adds to the audit log. A signing request tells an auditor nothing. */
const audited = {
  ...decisionBodies,
  issue: decisionBodies.issue.pick({ tokenSerial: true }),
  correct: z.strictObject({ after: form }),
};
const anyDecision = { step, duty: z.enum(duties).nullable() };
type Decided = {
  [A in Action]: { action: A } & (A extends 'application-password' ? unknown : z.output<(typeof audited)[A]>);
}[Action] &
  z.output<z.ZodObject<typeof anyDecision>>;

const decided = z.union(
  Object.entries(audited).map(([action, { shape }]) =>
    recorded(z.object({ ...anyDecision, action: z.literal(action), ...shape })),
  ),
) as z.ZodType<Decided>;

export const requestEvents = {
  'attachment.uploaded': recorded(attachment),
  'request.submitted': z.strictObject({
    kind: requestKind,
    channel: z.enum(channels),
    after: recorded(form),
  }),
  'request.decided': decided,
  'request.withdrawn': none,
  'request.share-rejected': recorded(decisionBodies.reject),
  'request.memo-written': z.strictObject({ users: recorded(memo.shape.users) }),
  'request.user-closed': none,
  'request.closed': z.strictObject({
    status: requestStatus,
    submittedBy: uuid.nullable(),
    /** The participant does not know of the request. */
    undisclosed: z.literal(true).optional(),
  }),
  'request.resumed': none,
  'report.filed': report,
  /** No form is bringing the report to BTr, so BTr has a request of its own about it. */
  'report.followed-up': report,
  'report.settled': report.extend({ outcome: z.enum(['revoked', 'false-alarm']) }),
  /** Also when it is moved. */
  'request.pickup-booked': appointment,
  'request.pickup-missed': appointment,
  'request.pickup-cancelled': appointment,
  'task.opened': taskNotice,
  'task.reminded': taskNotice,
  'task.escalated': taskNotice,
  /** Nobody who may take the request's open tasks at this step can log in. */
  'task.stranded': stranding,
  'task.unstranded': stranding,
  'renewal.window-opened': renewalNotice,
  'renewal.reminder': renewalNotice,
  /** How many open requests and renewal timers resume from the database. */
  'workflows.lost': z.strictObject({ requests: z.int(), timers: z.int() }),
};
