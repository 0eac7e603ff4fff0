import { expect, test } from '@jest/globals';
import { eventDetails } from './details';
import { readEvent } from './reading';

const id = '00000000-0000-4000-8000-000000000001';
const time = '2027-01-04T00:00:00.000Z';

const stored = (name, details) =>
  JSON.stringify({
    specversion: '1.0',
    id,
    source: '/nross/requests',
    type: `nross.${name}.v1`,
    subject: name,
    time,
    datacontenttype: 'application/json',
    data: {
      summary: '',
      clause: null,
      actor: null,
      participantId: null,
      userId: null,
      requestId: null,
      details,
    },
  });

// No enum of today's has these values.
const task = { taskId: id, step: 'countersign', roles: ['notary'], barred: [id], dueAt: time, urgent: true };
const renewal = { serial: '0A', notAfter: time, daysLeft: 7, reminds: true };
const appointment = { from: time, until: time, userName: 'Ana Reyes', revision: 0 };
const required = {
  'certificate.issued': {
    serial: '0A',
    tokenSerial: 'T-1',
    notAfter: time,
    username: 'a',
    holderName: 'Ana Reyes',
    participantName: 'A bank',
  },
  'certificate.revoked': { serial: '0A', ground: 'recalled' },
  'request.pickup-booked': appointment,
  'request.pickup-missed': appointment,
  'request.pickup-cancelled': appointment,
  'renewal.window-opened': renewal,
  'renewal.reminder': renewal,
  'request.closed': { status: 'shelved', submittedBy: null },
  'task.opened': task,
  'task.reminded': task,
  'task.escalated': task,
};

test.each(Object.keys(eventDetails))('%s is read whole, with fewer fields or with unknown ones', (name) => {
  const fewest = required[name] ?? {};
  for (const details of [fewest, { ...fewest, stray: [1], after: { status: 'dormant', more: true } }])
    expect(readEvent(stored(name, details))).toEqual(expect.objectContaining({ name, details }));
});

test.each(Object.keys(required))('%s is not read without a field that its consumers rely on', (name) => {
  for (const field of Object.keys(required[name]))
    expect(() => readEvent(stored(name, { ...required[name], [field]: undefined }))).toThrow(field);
});

test('an event of an unknown type is not read', () => {
  expect(() => readEvent(stored('user.promoted', {}))).toThrow(
    'Unknown type of event: nross.user.promoted.v1',
  );
});
