import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { bankId, useService } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { notifications } from '../app.module';
import { MailService } from '../mail/mail.service';
import { migrations } from '../migrations';
import { appointment, listRecipients, people, rejected, renewalNotice, taskNotice } from '../people.fixture';

const service = useService(notifications(undefined), { migrations, peers: { listRecipients } });
const { admin, signatory, jose, evaluator, issuer } = people;
const inboxOf = (person, query) => service.call(api.listNotifications, query, person);

test('each person has an inbox of their own, and marks only their own notifications as read', async () => {
  await rejected(service);
  const { reference, requestId } = await rejected(service);
  const inbox = (person, query = {}) => inboxOf(person, { search: reference, ...query });
  const markRead = (person, input = {}) => service.call(api.markNotificationsRead, input, person);
  const { items, total, unread } = await inbox(admin);
  expect(total).toBe(1);
  expect(items).toMatchObject([{ requestId, readAt: null, text: expect.stringContaining('was rejected') }]);
  expect((await inbox(signatory)).items).toMatchObject([{ text: expect.stringContaining('is waiting') }]);
  expect((await inbox(jose)).items).toEqual([]);

  const ids = [items[0].id];
  await markRead(signatory, { ids });
  await markRead(admin, { ids: [] });
  expect((await inbox(admin)).unread).toBe(unread);
  await markRead(admin, { ids });
  expect(await inbox(admin, { status: 'read' })).toMatchObject({ total: 1, unread: unread - 1 });
  expect((await inbox(admin, { status: 'unread' })).total).toBe(0);

  await markRead(admin);
  expect((await inbox(admin)).unread).toBe(0);
  expect((await inbox(signatory, { status: 'unread' })).total).toBe(1);
});

test('without SMTP settings a notification reaches the inbox, and no mail is tried', async () => {
  const { reference } = await rejected(service);
  expect((await inboxOf(admin, { search: reference })).items).toHaveLength(1);
  expect(() => service.get(MailService)).toThrow('could not find MailService');
  // Nor is it sent later, if mail is set up.
  expect(await service.sql('SELECT DISTINCT mail FROM notifications.notifications')).toEqual([
    { mail: 'none' },
  ]);
});

const ofOfficer = { participantId: treasuryId, userId: issuer.id };
const closedBy = ({ id }) => ({ status: 'completed', submittedBy: id });

test.each(
  [
    [
      'task.opened',
      'those who may take it',
      taskNotice(['signatory', 'participant-admin'], [admin.id]),
      'signatory',
    ],
    ['task.opened', 'the roles that this version knows', taskNotice(['notary', 'signatory']), 'signatory'],
    ['task.reminded', 'the role that it is with', taskNotice(['user-administrator']), 'evaluator'],
    [
      'task.escalated',
      'the Approving Officer too, at BTr',
      taskNotice(['user-administrator']),
      'evaluator endorser',
    ],
    [
      'task.escalated',
      'the admin too, if the signatory is late',
      taskNotice(['signatory']),
      'admin signatory',
    ],
    [
      'task.stranded',
      'those who can send and record paper',
      { roles: ['signatory'] },
      'admin signatory evaluator',
    ],
    [
      'task.stranded',
      'BTr alone, if the step is BTr’s',
      { roles: ['approving-officer'] },
      'evaluator endorser issuer',
    ],
    ['request.closed', 'the admin and the submitter', closedBy(evaluator), 'admin evaluator'],
    ['request.closed', 'only the submitter, within BTr', closedBy(issuer), 'issuer', ofOfficer],
    ['request.share-rejected', 'the admin', { reason: 'No.', falseAlarm: false }, 'admin'],
    ['renewal.window-opened', 'the admin and the user', { ...renewalNotice, reminds: false }, 'admin jose'],
    ['renewal.window-opened', 'nobody on the day of a reminder', renewalNotice, ''],
    ['certificate.revoked', 'the admin and the user', { serial: '4A01', ground: 'lost' }, 'admin jose'],
    ['account.locked', 'the User Administrator, if it is an officer’s', {}, 'evaluator issuer', ofOfficer],
    ['participant.status-changed', 'the admin and the signatory', {}, 'admin signatory'],
    ['installation.expiring', 'those who can replace the certificate', {}, 'endorser issuer'],
    ...['role.short', 'custodian.proposed', 'custodian.appointed', 'recovery.begun', 'recovery.refused'].map(
      (name) => [name, 'every officer', {}, 'evaluator endorser issuer', ofOfficer],
    ),
    ['token-password.reset', 'the admin and the user', {}, 'admin jose'],
    ['password.expiring', 'the user alone', {}, 'jose'],
    ['request.pickup-booked', 'the admin and the user', appointment, 'admin jose'],
    ['request.pickup-missed', 'the admin and the user', appointment, 'admin jose'],
    ['request.pickup-cancelled', 'the admin and the user', appointment, 'admin jose'],
    ['continuity.granted', 'the admin and the signatory', {}, 'admin signatory'],
    ['session.opened', 'nobody', {}, ''],
  ].map(([name, whom, details, expected, about]) => ({ name, whom, details, expected, about })),
)(
  '$name is told to $whom',
  async ({ name, details, expected, about = { participantId: bankId, userId: jose.id } }) => {
    const summary = randomUUID();
    await service.deliver(service.message(name, { ...about, summary, details }));
    const told = [];
    for (const [who, person] of Object.entries(people))
      told.push(...(await inboxOf(person, { search: summary })).items.map(() => who));
    expect(told.join(' ')).toBe(expected);
  },
);

async function toldOf(name, event) {
  const summary = randomUUID();
  await service.deliver(service.message(name, { participantId: bankId, summary, ...event }));
  const told = [];
  for (const [who, person] of Object.entries(people))
    if ((await inboxOf(person, { search: summary })).total) told.push(who);
  return told;
}

test('B.3.2.2.1 the user and the Participant Admin are told of every password reset', async () => {
  expect(await toldOf('password.created', { userId: jose.id, clause: 'B.3.2.2.1' })).toEqual([
    'admin',
    'jose',
  ]);
  expect(await toldOf('password.created', { userId: jose.id, clause: 'B.3.1' })).toEqual([]);
});

test('B.4.3.6 the signatory and the User Administrator are told that no Participant Admin is left', async () => {
  expect(await toldOf('participant.left-without-admin')).toEqual(['signatory', 'evaluator']);
});

test('C.4 the bank is not told of the end of a request that it does not know of', async () => {
  expect(await toldOf('request.closed', { details: { ...closedBy(issuer), undisclosed: true } })).toEqual([
    'issuer',
  ]);
});
