import { expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { checkDetails, eventDetails } from './details';

/** One of each shape that the first release wrote during `nross demo`. */
const released = JSON.parse(readFileSync(new URL('released-details.fixture.json', import.meta.url), 'utf8'));

const userId = '00000000-0000-4000-8000-000000000001';
const time = '2027-01-04T00:00:00.000Z';
const address = '127.0.0.1';
const person = { givenName: 'Ana', familyName: 'Reyes', email: 'ana@bank.example', roles: ['user'] };
const task = { taskId: userId, step: 'issue', roles: ['signatory'], barred: [], dueAt: time, urgent: false };
const decided = (action, more) => ['request.decided', { step: 'evaluate', action, duty: null, ...more }];
const passwordReset = { content: { kind: 'password-reset', userId }, attachmentIds: [] };

/** What the demo never comes to. */
const others = [
  ['access.refused', { code: 'token-unknown', operation: 'logIn', parameters: {}, address }],
  ['access.refused', { code: 'login-failed', address, cause: 'username-mismatch', named: 'an unknown name' }],
  ['access.refused', { code: 'account-locked', address }],
  ['access.unblocked', { serial: '0A' }],
  ['password.expiring', {}],
  ['token-password.changed', { serial: '4A01', chosenAt: '2028-03-06T01:00:00.000Z' }],
  ['token-password.reset', { serial: '4A01', tokenSerial: 'T-1' }],
  ['role.short', { role: 'user-administrator', able: 1, lasting: 0 }],
  ['custodian.proposed', { custodian: 'Ana Reyes', inForceAt: time }],
  ...['confirmed', 'stopped', 'appointed'].map((what) => [`custodian.${what}`, { custodian: 'Ana Reyes' }]),
  ...['begun', 'completed', 'refused'].map((stage) => [`recovery.${stage}`, {}]),
  ['session.closed', {}],
  ['participant.left-without-admin', {}],
  ['accounts.joined', { accounts: [userId] }],
  ['accounts.separated', { accounts: [userId], reason: 'Two people.' }],
  ['participant.changed', { before: { workstations: [] }, after: { workstations: ['10.0.0.0/8'] } }],
  ['continuity.granted', { after: { from: '2027-01-04T08:00:00+08:00', until: time } }],
  [
    'user.created',
    { after: { ...person, clearedOn: '2026-01-05', username: 'a', id: userId, participantId: userId } },
  ],
  ['user.changed', { before: { middleName: null }, after: { middleName: 'Cruz' } }],
  ['calendar.changed', { before: null, after: { date: '2027-01-04', name: 'Typhoon', hours: null } }],
  ['signature.verified', { serial: '0A', good: true, sha256: 'ab' }],
  ['installation.expiring', { fingerprint256: 'AB:CD', notAfter: '9999-12-31T23:59:59.000Z' }],
  ['list.exported', { list: 'users', format: 'csv', query: { search: 'ana' } }],
  ['list.exported', { list: 'audit', first: 1, last: 0 }],
  ['event.retried', { digest: 'ab' }],
  ['event.dismissed', { digest: 'ab' }],
  ['workflows.lost', { requests: 2, timers: 0 }],
  ['renewal.reminder', { serial: '0A', notAfter: time, daysLeft: 0, reminds: true }],
  ['request.resumed', {}],
  ['request.share-rejected', { reason: 'No.', falseAlarm: false }],
  ['report.filed', { ground: 'lost', tokenSerial: 'T-1' }],
  ['report.followed-up', { ground: 'resigned', tokenSerial: null }],
  ['report.settled', { ground: 'shared', tokenSerial: 'T-1', outcome: 'false-alarm' }],
  ...['booked', 'missed', 'cancelled'].map((what) => [
    `request.pickup-${what}`,
    { from: time, until: time, userName: 'Ana Cruz', revision: 2 },
  ]),
  ['task.reminded', task],
  ['task.escalated', task],
  ['task.stranded', { step: 'approve', roles: ['signatory'] }],
  ['task.unstranded', { step: 'approve', roles: ['signatory'] }],
  decided('reject', { reason: 'No.', falseAlarm: true }),
  decided('correct', { after: passwordReset }),
  decided('no-show', {}),
];

test('the samples cover every event', () => {
  const sampled = new Set([...released, ...others].map(([name]) => name));
  expect([...sampled].sort()).toEqual(Object.keys(eventDetails).sort());
});

test.each([...released, ...others])('%s is written as it is, and with no other field', (name, details) => {
  expect(eventDetails[name].parse(details)).toStrictEqual(details);
  expect(() => checkDetails(name, { ...details, stray: 1 })).toThrow(`The details of ${name} do not fit`);
});

test.each([
  ['a missing field', 'access.blocked', {}],
  ['a value of another type', 'login.failed', { failures: '1' }],
  ['a value outside its enum', 'task.opened', { ...task, step: 'countersign' }],
  ['a nested unknown field', 'user.changed', { before: { passwordHash: 'x' }, after: {} }],
  ['another action’s field', ...decided('approve', { tokenSerial: 'T-1' })],
  ['a signing request', ...decided('issue', { tokenSerial: 'T-1', csr: 'PEM' })],
])('details with %s are not written', (_, name, details) => {
  expect(() => checkDetails(name, details)).toThrow(`The details of ${name} do not fit`);
});

test('an accepted input is not judged again, trimmed or given defaults', () => {
  const content = { kind: 'user-enrolment', users: [{ ...person, email: ' ANA ', clearedOn: '1999' }] };
  const details = { kind: content.kind, channel: 'online', after: { content, remarks: ' \0'.repeat(2000) } };
  expect(eventDetails['request.submitted'].parse(details)).toStrictEqual(details);
});
