import { z } from 'zod';

// The details of the events of release 0.1.0, as its source publishes them. Its contracts leave most of them untyped.
const [text, whole, flag] = [z.string(), z.int(), z.boolean()];
const [texts, none] = [z.array(text), z.object({})];
const some = (fields) => z.object(fields).partial();
const change = (state) => ({ before: state, after: state });
const after = (fields) => z.object({ after: z.object(fields) });

/** A list that a form may leave out. The release records it as empty then, but never promised to. */
const listOf = (entry) => z.array(entry).optional();

const status = change(z.object({ status: text }));
const serial = z.object({ serial: text });
const failures = z.object({ failures: whole });
const digest = z.object({ digest: text });
const person = { givenName: text, middleName: text.nullish(), familyName: text, email: text, roles: texts };
const participant = {
  name: text,
  representatives: listOf(z.object({ name: text })),
  workstations: listOf(text),
};
const hours = z.object({ opens: text, closes: text }).nullable();
const group = z.object({ code: text, name: text, letter: text });
const checks = z.object({ information: flag, approvingAuthorities: flag, participantStatus: flag });
const evaluation = {
  checks,
  initials: listOf(z.object({ email: text, initials: text })),
  note: text.optional(),
};
const form = z.object({
  content: z.looseObject({ kind: text }),
  remarks: text.optional(),
  attachmentIds: listOf(text),
  paper: z.object({ ...evaluation, signedBy: text }).optional(),
});
const task = z.object({ taskId: text, step: text, roles: texts, barred: texts, dueAt: text, urgent: flag });
const renewal = z.object({ serial: text, notAfter: text, daysLeft: whole, reminds: flag });

export const details = {
  'access.refused': some({
    operation: text,
    parameters: z.looseObject({}),
    serial: text,
    cause: text,
    named: z.unknown(),
  }).extend({ code: text, address: text }),
  'access.blocked': serial,
  'access.unblocked': serial,
  'access.admitted': serial,
  'access.withdrawn': serial,
  'agreement.accepted': none,
  'session.opened': z.object({ address: text }),
  'session.closed': none,
  'login.failed': failures,
  'account.locked': failures,
  'password.created': none,
  'password.changed': none,
  'password.expiring': none,
  // Only one that has moved in from an earlier system has the last three.
  'participant.created': after({
    ...participant,
    shortName: text,
    investorType: text,
    ...some({ id: text, letter: text, status: text }).shape,
  }),
  'participant.changed': z.object(change(some(participant))),
  'participant.status-changed': z.object(status),
  'continuity.granted': after({ from: text, until: text }),
  'user.created': after({
    ...person,
    clearedOn: text,
    username: text,
    ...some({ id: text, participantId: text }).shape,
  }),
  'user.changed': z.object(change(some(person))),
  'user.removed': z.object({ ground: text, ...status }),
  'calendar.changed': z.object(change(z.object({ date: text, name: text, hours }).nullable())),
  'group.saved': z.object({ before: group.nullable(), after: group.extend({ functions: texts }) }),
  'group.joined': after({ groupCode: text }),
  'group.left': none,
  'profile.changed': z.object(change(z.object({ functions: texts }))),
  'token.changed': serial.extend(status),
  'tokens.stocked': after({ serials: texts }),
  'signature.verified': serial.extend({ good: flag, sha256: text }),
  'installation.expiring': z.object({ fingerprint256: text, notAfter: text }),
  'list.exported': some({ format: text, query: z.looseObject({}), first: whole, last: whole }).extend({
    list: text,
  }),
  'event.retried': digest,
  'event.dismissed': digest,
  'request.resumed': none,
  'workflows.lost': z.object({ requests: whole, timers: whole }),
  'certificate.issued': serial.extend({
    tokenSerial: text,
    notAfter: text,
    username: text,
    holderName: text,
    participantName: text,
  }),
  'certificate.revoked': serial.extend({ ground: text, ...status }),
  'renewal.window-opened': renewal,
  'renewal.reminder': renewal,
  'attachment.uploaded': z.object({
    id: text,
    fileName: text,
    mediaType: text,
    size: z.number(),
    sha256: text,
  }),
  'request.submitted': z.object({ kind: text, channel: text, after: form }),
  'request.decided': some({
    ...evaluation,
    reason: text,
    falseAlarm: flag,
    after: form,
    tokenSerial: text,
    slot: text,
    representative: text,
    identityDocument: text,
    kit: texts,
  }).extend({ step: text, action: text, duty: text.nullable() }),
  'request.withdrawn': none,
  'request.memo-written': z.object({ users: z.array(z.object({ name: text, username: text })) }),
  'request.user-closed': none,
  'request.closed': z.object({ status: text, submittedBy: text.nullable() }),
  'task.opened': task,
  'task.reminded': task,
  'task.escalated': task,
};
