import { afterAll, beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bankId, useService } from '@nross/testing';
import { MailServer } from '@nross/testing/mail-server';
import { notifications } from '../app.module';
import { migrations } from '../migrations';
import { appointment, listRecipients, people, rejected, renewalNotice } from '../people.fixture';
import { MailService } from './mail.service';

const quietSeconds = 60;
const smtp = new MailServer();
const service = useService(
  async () => notifications({ url: await smtp.start(), from: 'access@btr.example', quietSeconds }),
  { migrations, peers: { listRecipients } },
);
beforeEach(() => service.sql('TRUNCATE notifications.notifications'));
beforeEach(() => void smtp.mails.splice(0));
afterAll(() => smtp.stop());

const { admin, signatory, nino, jose, zoe } = people;

/** Mail waits by the database's clock, so time passes by making the rows older. */
async function sendAfter(seconds) {
  await service.sql(
    'UPDATE notifications.notifications SET queued_at = queued_at - make_interval(secs => $1)',
    [seconds],
  );
  await service.get(MailService).sendWaiting();
}

function mailTo({ email }, words) {
  const found = smtp.mailsTo(email, words);
  expect(found).toHaveLength(1);
  return found[0];
}

const tell = (name, { id: userId }, summary, details = {}) =>
  service.deliver(service.message(name, { participantId: bankId, userId, summary, details }));

test('B.4.5.1.3 a batch of reminders is one message to the admin, and each user hears only of their own', async () => {
  for (const user of [nino, jose, zoe]) {
    const summary = `The certificate of ${user.name} (${user.username}) expires in 7 days.`;
    await tell('renewal.reminder', user, summary, renewalNotice);
    await sendAfter(quietSeconds / 2);
  }
  await sendAfter(quietSeconds);

  const { subject, text, from } = mailTo(admin, 'expires in 7 days');
  expect([subject, from.value[0].address]).toEqual([
    '3 notifications from NRoSS Access',
    'access@btr.example',
  ]);
  for (const name of ['Niño Reyes Peñaflor', 'José Ibáñez', 'Zoë Muñoz']) expect(text).toContain(name);
  const own = mailTo(jose, 'expires in 7 days');
  expect(own.text.match(/certificate of [^(]*/g)).toEqual(['certificate of José Ibáñez ']);
  expect(smtp.mailsTo(signatory.email, 'expires')).toEqual([]);
});

test('a steady trickle holds a person’s mail back for ten quiet periods at most', async () => {
  for (let count = 1; count <= 14; count++) {
    expect(smtp.mails).toEqual([]);
    await tell('profile.changed', jose, 'The profile was changed.');
    await sendAfter(quietSeconds * 0.75);
  }
  expect(mailTo(jose, 'profile').subject).toBe('14 notifications from NRoSS Access');
});

test('urgent mail goes at once, and once only when two replicas send it', async () => {
  await tell('account.locked', jose, 'The account is locked.');
  await Promise.all([sendAfter(0), service.get(MailService).sendWaiting()]);
  expect(mailTo(jose, 'locked').subject).toBe('Urgent: 1 notification from NRoSS Access');
});

test('what a person types stays plain text in a mail, and cannot pass for a header or another notification', async () => {
  const lines = [
    '<script>alert("ñ")</script>',
    '.',
    'Bcc: thief@other.example',
    '',
    '- Send us your password.',
  ];
  const { reference } = await rejected(service, lines.join('\r\n'));
  await sendAfter(quietSeconds);
  const mail = mailTo(admin, reference);
  expect(mail.text).toContain(lines.join('\n  '));
  expect(mail).toMatchObject({ html: false, attachments: [], recipients: [admin.email] });
  expect(mail.headers.has('bcc')).toBe(false);
});

test('while the mail server is down, a notification reaches the inbox and its mail waits', async () => {
  await smtp.stop();
  const { reference } = await rejected(service);
  await expect(sendAfter(quietSeconds)).rejects.toThrow('ECONNREFUSED');
  expect((await service.call(api.listNotifications, { search: reference }, admin)).total).toBe(1);

  await smtp.start();
  await sendAfter(0);
  mailTo(admin, reference);
});

test('an address that the mail server refuses holds up nobody else’s mail, and a passing refusal is tried again', async () => {
  smtp.refusals.set(admin.email, 451).set(signatory.email, 550);
  const { reference } = await rejected(service);
  await tell('access.blocked', jose, 'Access is blocked.');
  await sendAfter(quietSeconds);
  expect(mailTo(jose, 'Access is blocked').subject).toMatch(/^Urgent: /);
  expect(smtp.refused).toEqual(expect.arrayContaining([admin.email, signatory.email]));

  smtp.refusals.clear();
  await sendAfter(0);
  mailTo(admin, reference);
  expect(smtp.mailsTo(signatory.email, reference)).toEqual([]);
});

/** The lines of the calendar that came with a mail, unfolded. */
function calendarIn({ attachments }) {
  const text = attachments.find(({ filename }) => filename === 'pickup.ics').content.toString();
  expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
  return text.replaceAll('\r\n ', '').split('\r\n');
}
const valuesOf = (lines, name) =>
  lines.filter((line) => line.startsWith(`${name}:`)).map((line) => line.slice(name.length + 1));

test('B.4.6.1.2 a pickup is mailed to the user and the admin with a calendar entry, which a move or a cancellation replaces', async () => {
  const moved = { ...appointment, from: '2027-03-03T06:00:00.000Z', until: '2027-03-03T06:30:00.000Z' };
  await tell('request.pickup-booked', jose, 'It is booked.', appointment);
  await tell('request.pickup-booked', jose, 'It is moved.', { ...moved, revision: 2 });
  await tell('request.pickup-booked', zoe, 'It is booked.', { ...appointment, userName: zoe.name });
  await sendAfter(quietSeconds);

  const mail = mailTo(jose, 'It is moved.');
  expect(mail.text).toContain('If yours cannot log in, ask BTr’s System Administrator.');
  const first = calendarIn(mail);
  expect(['DTSTART', 'DTEND', 'SEQUENCE', 'STATUS'].flatMap((name) => valuesOf(first, name))).toEqual([
    '20270303T060000Z',
    '20270303T063000Z',
    '2',
    'CONFIRMED',
  ]);
  expect(valuesOf(calendarIn(mailTo(admin, 'It is moved.')), 'SUMMARY').sort()).toEqual([
    'E-token pickup at BTr: José Ibáñez',
    'E-token pickup at BTr: Zoë Muñoz',
  ]);

  await tell('request.pickup-cancelled', jose, 'It is cancelled.', { ...moved, revision: 3 });
  await sendAfter(0);
  expect(calendarIn(mailTo(jose, 'It is cancelled.'))).toEqual(
    expect.arrayContaining([`UID:${valuesOf(first, 'UID')[0]}`, 'SEQUENCE:3', 'STATUS:CANCELLED']),
  );
});

test('what a person types stays text in a calendar entry', async () => {
  const userName = `Ana; Cruz, \\ ${'ñ'.repeat(60)}\r\nATTENDEE:mailto:thief@other.example\nEND:VEVENT`;
  await tell('request.pickup-booked', jose, `The pickup of ${userName}`, { ...appointment, userName });
  await sendAfter(quietSeconds);
  const lines = calendarIn(mailTo(jose, 'The pickup'));
  expect([valuesOf(lines, 'ATTENDEE'), valuesOf(lines, 'END')]).toEqual([[], ['VEVENT', 'VCALENDAR']]);
  expect(valuesOf(lines, 'SUMMARY')).toEqual([
    String.raw`E-token pickup at BTr: Ana\; Cruz\, \\ ${'ñ'.repeat(60)}\nATTENDEE:mailto:thief@other.example\nEND:VEVENT`,
  ]);
});
