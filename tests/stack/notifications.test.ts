import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { eventually, onboardBank } from '../support/sandbox';
import { startSkippingStack } from '../support/skipping-stack';

const smtpPort = 22_680;
const traders = ['Niño/Reyes/Peñaflor', 'José//Ibáñez', 'Zoë//Muñoz'].map((name) => madeUp(name, ['user']));

const mails = [];
/** The code with which the mail server refuses an address, and the addresses that it has refused. */
const [refusals, refused] = [new Map(), []];
/** Every password that anyone has had. */
const passwords = new Set();
let smtp, stack, office, bank;

async function startSmtp() {
  smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 1000,
    onRcptTo({ address }, _, done) {
      if (!refusals.has(address)) return done();
      refused.push(address);
      done(Object.assign(new Error('Not taken'), { responseCode: refusals.get(address) }));
    },
    onData(stream, { envelope }, done) {
      const recipients = envelope.rcptTo.map(({ address }) => address);
      simpleParser(stream).then((mail) => (mails.push({ ...mail, recipients }), done()), done);
    },
  });
  await new Promise((resolve) => smtp.listen(smtpPort, '127.0.0.1', resolve));
}
const stopSmtp = () => new Promise((resolve) => smtp.close(resolve));

async function notePasswords() {
  for (const { password, tokenPassword, adminPassword } of await office.people.all())
    for (const one of [password, tokenPassword, adminPassword]) if (one) passwords.add(one);
}

const as = async (person, endpoint, input = {}) => (await office.seatOf(person)).call(endpoint, input);
const addressOf = async ({ userId }) =>
  (await (await office.holder('auditor')).call(api.getUser, { userId })).email;

async function mailsTo(person, words) {
  const address = await addressOf(person);
  return mails.filter(({ recipients, text }) => recipients.includes(address) && text.includes(words));
}
const mailTo = (person, words) =>
  eventually(async () => {
    const found = await mailsTo(person, words);
    expect(found).toHaveLength(1);
    return found[0];
  });

/** The signatory hears that the request waits, and the admin that it was rejected. */
async function rejected(reason = 'Not needed.') {
  const request = await office.submit(bank.id, { kind: 'password-reset', userId: bank.users[0].userId });
  return as(bank.signatory, api.reject, { taskId: request.tasks[0].id, reason });
}

beforeAll(async () => {
  await startSmtp();
  const mail = { url: `smtp://127.0.0.1:${smtpPort}`, from: 'access@btr.example', quietSeconds: 2 };
  stack = await startSkippingStack(22_650, { mail, policy: { reminderDays: [7], renewalDays: 7 } });
  ({ office } = stack);
  // From the morning on, so that the certificates are not issued on both sides of a midnight.
  await stack.skipTo(new Date(addDays(stack.now(), 1).setUTCHours(1)));
  const validDays = ({ roles }) => (roles.includes('user') ? 20 : undefined);
  bank = await onboardBank(office, traders, { validDays, onStep: notePasswords });
});

afterAll(async () => {
  const errors = stack?.loggedErrors();
  await stack?.stop();
  await stopSmtp();
  expect(errors).toEqual([]);
});

test('B.4.5.1.3 a batch of reminders is one message to the admin, and each user hears only of their own', async () => {
  for (const { userId } of bank.users) {
    const { certificate } = await as(bank.admin, api.getUser, { userId });
    await eventually(() => stack.isWatching(certificate.serial));
  }
  await mailTo(bank.admin, 'was completed');
  await stack.skipTo(addDays(stack.now(), 13));

  const { subject, text, from } = await mailTo(bank.admin, 'expires in 7 days');
  expect([subject, from.value[0].address]).toEqual([
    '3 notifications from NRoSS Access',
    'access@btr.example',
  ]);
  for (const name of ['Niño Reyes Peñaflor', 'José Ibáñez', 'Zoë Muñoz']) expect(text).toContain(name);
  const own = await mailTo(bank.users[1], 'expires in 7 days');
  expect(own.text.match(/certificate of [^(]*/g)).toEqual(['certificate of José Ibáñez ']);
  expect(await mailsTo(bank.signatory, 'expires')).toEqual([]);
});

test('each person has an inbox of their own, and marks only their own notifications as read', async () => {
  const { reference, id: requestId } = await rejected();
  const inbox = (person, query) => as(person, api.listNotifications, { search: reference, ...query });
  await eventually(async () => expect((await inbox(bank.admin)).total).toBe(1));
  const { items, unread } = await inbox(bank.admin);
  expect(items).toMatchObject([{ requestId, readAt: null, text: expect.stringContaining('was rejected') }]);
  expect((await inbox(bank.signatory)).items).toMatchObject([
    { text: expect.stringContaining('is waiting') },
  ]);
  expect((await inbox(bank.users[1])).items).toEqual([]);

  const ids = [items[0].id];
  await as(bank.signatory, api.markNotificationsRead, { ids });
  await as(bank.admin, api.markNotificationsRead, { ids: [] });
  expect((await inbox(bank.admin)).unread).toBe(unread);
  await as(bank.admin, api.markNotificationsRead, { ids });
  expect(await inbox(bank.admin, { status: 'read' })).toMatchObject({ total: 1, unread: unread - 1 });
  expect((await inbox(bank.admin, { status: 'unread' })).total).toBe(0);

  await as(bank.admin, api.markNotificationsRead);
  expect((await inbox(bank.admin)).unread).toBe(0);
  expect((await inbox(bank.signatory, { status: 'unread' })).total).toBe(1);
});

test('what a person types stays plain text in a mail, and cannot pass for a header or another notification', async () => {
  const lines = [
    '<script>alert("ñ")</script>',
    '.',
    'Bcc: thief@other.example',
    '',
    '- Send us your password.',
  ];
  const { reference } = await rejected(lines.join('\r\n'));
  const mail = await mailTo(bank.admin, reference);
  expect(mail.text).toContain(lines.join('\n  '));
  expect(mail).toMatchObject({ html: false, attachments: [], recipients: [await addressOf(bank.admin)] });
  expect(mail.headers.has('bcc')).toBe(false);
});

test('a mail outage delays mail and blocks nothing', async () => {
  await stopSmtp();
  const content = { kind: 'password-reset', userId: bank.users[2].userId };
  const { reference, status } = await office.carry(await office.submit(bank.id, content), {
    onStep: notePasswords,
  });
  expect(status).toBe('completed');
  await eventually(async () =>
    expect((await as(bank.admin, api.listNotifications, { search: reference })).total).toBe(1),
  );
  await eventually(() => expect(stack.log()).toMatch(/ECONNREFUSED.*sendWaiting failed/));

  await startSmtp();
  await mailTo(bank.admin, reference);
});

test('an address that the mail server refuses holds up nobody else’s mail, and a passing refusal is tried again', async () => {
  const [admin, signatory] = [await addressOf(bank.admin), await addressOf(bank.signatory)];
  refusals.set(admin, 451).set(signatory, 550);
  const { reference } = await rejected();
  await as(bank.admin, api.reportToken, { userId: bank.users[1].userId, ground: 'lost' });
  expect((await mailTo(bank.users[1], 'Access is blocked')).subject).toMatch(/^Urgent: /);
  await eventually(() => expect(refused).toEqual(expect.arrayContaining([admin, signatory])));

  refusals.clear();
  await mailTo(bank.admin, reference);
});

test('B.3.3 no mail holds a password', async () => {
  await notePasswords();
  const everything = mails.map(({ subject, text }) => subject + text).join();
  expect(everything).toContain('Create application password');
  expect(passwords.size).toBeGreaterThan(30);
  expect([...passwords].filter((password) => everything.includes(password))).toEqual([]);
});
