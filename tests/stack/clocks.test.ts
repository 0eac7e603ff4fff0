import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { runInThisContext } from 'node:vm';
import { eventually, onboardBank, refusalOf } from '../support/sandbox';
import { minutesAfter, startSkippingStack } from '../support/skipping-stack';

// Jest's `process.env` is a copy, and only the real one sets the time zone.
const realEnv = runInThisContext('process.env');
const ownZone = realEnv.TZ;

let stack, office, bank;

beforeAll(async () => {
  realEnv.TZ = process.env.TZ = 'America/Los_Angeles';
  expect(new Date('2027-01-01').getTimezoneOffset()).toBe(480);
  // The certificates and passwords of those who do the paperwork must outlast the years that are skipped.
  const policy = {
    week: {},
    holidays: true,
    certificateDays: 3600,
    passwordDays: 3600,
  };
  stack = await startSkippingStack(22_600, { policy });
  ({ office } = stack);
  bank = await onboardBank(office, [madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid'])]);
});

afterAll(async () => {
  const errors = stack?.loggedErrors();
  await stack?.stop();
  if (ownZone) realEnv.TZ = ownZone;
  else delete realEnv.TZ;
  expect(errors).toEqual([]);
});

const dateOf = (moment) => new Date(new Date(moment).getTime() + 8 * 3_600_000).toISOString().slice(0, 10);
const plus = (date, days) => addDays(new Date(date), days).toISOString().slice(0, 10);
const at = (date, time) => new Date(`${date}T${time}+08:00`);
const iso = (date, time) => at(date, time).toISOString();
const today = () => dateOf(stack.now());

const as = async (who, endpoint, input = {}) =>
  (await (typeof who === 'string' ? office.holder(who) : office.seatOf(who))).call(endpoint, input);
const bid = (seat) => seat.call(api.decideAccess, { function: 'auction.bid' });
const certificateOf = async ({ userId }) => (await as('auditor', api.getUser, { userId })).certificate;
const inboxOf = async (who, search) =>
  (await as(who, api.listNotifications, { search, order: 'asc' })).items.map(({ text }) => text);
const chasesOf = async ({ id }) =>
  (await office.read(id)).timeline.map(({ type }) => type).filter((type) => type.startsWith('task.'));
const requestsAbout = async ({ userId }, kind) =>
  (await as('auditor', api.listRequests, { userId, kind })).items;
const renew = (...users) =>
  office.submit(bank.id, { kind: 'certificate-renewal', userIds: users.map(({ userId }) => userId) });

async function specialDates(year) {
  return (await as('auditor', api.getCalendar, { year })).days.map(({ date }) => date);
}

/** Skips to nine o'clock on the Monday of the next week that has no holiday. */
async function ordinaryWeek() {
  const year = Number(today().slice(0, 4));
  const special = [...(await specialDates(year)), ...(await specialDates(year + 1))];
  for (let day = plus(today(), 1); ; day = plus(day, 1)) {
    if (new Date(day).getUTCDay() !== 1 || special.some((date) => date >= day && date < plus(day, 7)))
      continue;
    await stack.skipTo(at(day, '09:00'));
    return day;
  }
}

async function enrol(names, course) {
  const users = names.map((name) => madeUp(name, ['user'], ['auction.bid']));
  const request = await office.carry(await office.record(bank.id, { kind: 'user-enrolment', users }), course);
  for (const certificate of await Promise.all(request.users.map(certificateOf)))
    if (certificate) await eventually(() => stack.isWatching(certificate.serial));
  return request;
}

describe('the calendar', () => {
  test('A.2.2 an open session loses its functions when the window closes, and administration goes on', async () => {
    const monday = await ordinaryWeek();
    await stack.skipTo(at(monday, '16:55'));
    const [trader, admin] = [await office.seatOf(bank.users[0]), await office.seatOf(bank.admin)];
    await bid(trader);

    await stack.skipTo(at(monday, '17:00'), { keepSeats: true });
    expect(await refusalOf(bid(trader))).toMatchObject({
      status: 403,
      code: 'outside-hours',
      clause: 'A.2.2',
    });
    const content = { kind: 'profile-amendment', userId: bank.users[0].userId, add: ['holdings.view'] };
    expect((await office.carry(await admin.call(api.submitRequest, { content }))).status).toBe('completed');
  });

  test('A.2.2 a closure and an extension take effect on pickup times', async () => {
    const date = await ordinaryWeek();
    const lastSlotToday = async () =>
      (await as('auditor', api.listPickupSlots)).slots.findLast(({ slot }) => dateOf(slot) === date)?.slot;
    const closure = { date, name: 'Typhoon', hours: null };
    expect((await refusalOf(as('user-administrator', api.setCalendarDay, closure))).code).toBe('wrong-role');

    await as('approving-officer', api.setCalendarDay, closure);
    expect(await lastSlotToday()).toBeUndefined();

    const hours = { opens: '08:00', closes: '19:00' };
    await as('approving-officer', api.setCalendarDay, { date, name: 'Late auction', hours });
    expect(await lastSlotToday()).toBe(iso(date, '18:30'));
    await as('approving-officer', api.clearCalendarDay, { date });
  });
});

describe('deadlines', () => {
  test('a step is due in business days, then recalled, then escalated, and an abandoned request expires', async () => {
    const day = await ordinaryWeek();
    const due = plus(day, 2);
    await stack.skipTo(at(day, '15:00'));
    const content = { kind: 'password-reset', userId: bank.users[0].userId };
    const request = await office.carry(await office.submit(bank.id, content), { until: 'evaluate' });
    const expiresAt = iso(plus(due, 30), '17:00');
    expect(request.tasks).toMatchObject([{ dueAt: iso(due, '17:00'), expiresAt, escalated: false }]);

    await stack.skipTo(at(due, '07:55'));
    expect(await chasesOf(request)).toEqual([]);
    await stack.skipTo(at(due, '08:01'), { keepSeats: true });
    await eventually(async () => expect(await chasesOf(request)).toEqual(['task.reminded']));
    await eventually(async () =>
      expect(await inboxOf('user-administrator', `${request.reference} evaluate`)).toEqual([
        expect.stringContaining('is waiting'),
        expect.stringContaining('It is with the User Administrator'),
      ]),
    );

    await stack.skipTo(at(due, '16:55'));
    expect(await chasesOf(request)).toEqual(['task.reminded']);
    await stack.skipTo(at(due, '17:01'), { keepSeats: true });
    await eventually(async () =>
      expect(await inboxOf('approving-officer', request.reference)).toEqual([
        expect.stringContaining('is overdue'),
      ]),
    );
    expect((await office.read(request.id)).tasks).toMatchObject([{ escalated: true }]);
    expect((await as('auditor', api.getRenewalFigures)).overdueTasks).toBe(1);

    await stack.skipTo(minutesAfter(expiresAt, -5));
    expect((await refusalOf(office.submit(bank.id, content))).code).toBe('already-requested');
    await stack.skipTo(minutesAfter(expiresAt, 1), { keepSeats: true });
    await eventually(async () =>
      expect(await office.read(request.id)).toMatchObject({ status: 'expired', tasks: [] }),
    );
    expect((await as('user-administrator', api.listTasks)).items).toEqual([]);
    await eventually(async () =>
      expect(await inboxOf(bank.admin, `${request.reference} expired`)).toHaveLength(1),
    );
    const again = await office.submit(bank.id, content);
    await as(bank.admin, api.withdrawRequest, { requestId: again.id, reason: 'Remembered it.' });
  });

  test('an enrolment abandoned after its endorsement leaves no user behind', async () => {
    const request = await enrol(['Ursula//Abanilla'], { until: 'issue' });
    await stack.skipTo(minutesAfter(request.tasks[0].expiresAt, 1));
    await eventually(async () => expect((await office.read(request.id)).status).toBe('expired'));
    const { userId } = request.users[0];
    expect(await as('auditor', api.getUser, { userId })).toMatchObject({
      status: 'removed',
      certificate: null,
    });
  });

  test('B.4.3.5 a reported loss is first in the inbox, is escalated within hours, and never expires', async () => {
    const [user] = (await enrol(['Lito//Nawalan'])).users;
    const monday = await ordinaryWeek();
    const content = { kind: 'password-reset', userId: bank.users[0].userId };
    const older = await office.carry(await office.submit(bank.id, content), { until: 'evaluate' });
    await stack.skipTo(at(plus(monday, 5), '22:00'));
    const report = await as(bank.admin, api.reportToken, { userId: user.userId, ground: 'lost' });
    const { items } = await as('user-administrator', api.listTasks);
    expect(items).toMatchObject([
      { requestId: report.id, urgent: true, expiresAt: null },
      { requestId: older.id, escalated: true },
    ]);

    await stack.skipTo(minutesAfter(stack.now(), 121));
    await eventually(async () => expect(await chasesOf(report)).toEqual(['task.reminded', 'task.escalated']));
    await stack.skipTo(addDays(stack.now(), 60));
    await eventually(async () => expect((await office.read(older.id)).status).toBe('expired'));
    expect((await office.carry(report)).status).toBe('completed');
  });
});

describe('pickups', () => {
  test('B.4.6.1.2 a certificate that is not collected is revoked 30 days after its issue, however late it is booked', async () => {
    const request = await enrol(['Hilda//Hindidumating'], { until: 'book-pickup' });
    const issuedAt = stack.now();
    const { serial, tokenSerial } = await certificateOf(request.users[0]);
    await stack.skipTo(addDays(issuedAt, 20));
    const { slots } = await as(bank.admin, api.listPickupSlots);
    const book = ({ slot }) => as(bank.admin, api.bookPickup, { taskId: request.tasks[0].id, slot });
    expect((await refusalOf(book(slots.at(-1)))).detail).toContain('must be collected by');
    await book(slots[1]);

    await stack.skipTo(minutesAfter(addDays(issuedAt, 30), -5));
    expect((await as('auditor', api.getCertificate, { serial })).status).toBe('valid');
    await stack.skipTo(minutesAfter(addDays(issuedAt, 30), 1), { keepSeats: true });
    await eventually(async () => expect((await office.read(request.id)).status).toBe('expired'));
    expect(await as('auditor', api.getCertificate, { serial })).toMatchObject({
      status: 'revoked',
      ground: 'uncollected',
    });
    expect(await as('auditor', api.getToken, { serial: tokenSerial })).toMatchObject({
      certificateSerial: null,
    });
    expect((await as('auditor', api.listPickups, { date: dateOf(slots[1].slot) })).items).toEqual([]);
  });

  test('B.4.5.3 a certificate that awaits its pickup outlasts a suspension that is longer than its 30 days', async () => {
    const request = await enrol(['Wilma//Naghintay'], { until: 'book-pickup' });
    const change = async (to) =>
      office.carry(await office.record(bank.id, { kind: `participant-${to}`, reason: 'A made-up reason.' }));
    await change('suspension');
    await stack.skipTo(addDays(stack.now(), 33));
    await change('reinstatement');
    expect(await chasesOf(request)).toEqual([]);

    await stack.skipTo(addDays(stack.now(), 10));
    await eventually(async () => expect(await chasesOf(request)).toContain('task.escalated'));
    expect((await office.carry(request)).status).toBe('completed');
    await as(request.users[0], api.getSession);
  });
});

describe('a certificate’s life', () => {
  const remindersOf = async (who, { username }) =>
    (await inboxOf(who, `${username} certificate expires`)).map((text) =>
      Number(/expires in (\d+) day/.exec(text)[1]),
    );

  test('B.4.5.1.3 over two years the window opens, reminders go out until renewal, and expiry opens the revocation', async () => {
    await ordinaryWeek();
    const [idle, prompt] = (await enrol(['Tomas//Tamad', 'Sisa//Masipag'], { validDays: 730 })).users;
    const { serial, notAfter } = await certificateOf(idle);
    const before = (days, time) => at(plus(dateOf(notAfter), -days), time);
    const sent = [];
    async function remindedAt(days) {
      await stack.skipTo(before(days, '07:55'));
      expect(await remindersOf(bank.admin, idle)).toEqual(sent);
      await stack.skipTo(before(days, '08:01'), { keepSeats: true });
      sent.push(days);
      await eventually(async () => expect(await remindersOf(bank.admin, idle)).toEqual(sent));
    }

    await remindedAt(60);
    await stack.skipTo(before(31, '23:50'));
    expect(await refusalOf(renew(prompt))).toMatchObject({ code: 'not-eligible', clause: 'B.4.5.1.3.1' });
    await remindedAt(30);
    expect(await inboxOf(bank.admin, `${idle.username} expires`)).toEqual([
      expect.stringContaining('It can be renewed in 30 days.'),
      expect.stringContaining('It can be renewed now.'),
    ]);
    expect((await office.carry(await renew(prompt))).status).toBe('completed');
    for (const days of [14, 7, 1]) await remindedAt(days);
    expect(await remindersOf(bank.admin, prompt)).toEqual([60, 30]);

    await stack.skipTo(minutesAfter(notAfter, -5));
    expect(await remindersOf(idle, idle)).toEqual([60, 30, 14, 7, 1]);
    expect(await requestsAbout(idle, 'certificate-revocation')).toEqual([]);
    await stack.skipTo(minutesAfter(notAfter, 1), { keepSeats: true });
    const expired = { status: 401, code: 'token-expired', clause: 'B.4.3.4' };
    expect(await refusalOf(as(idle, api.getSession))).toMatchObject(expired);
    await office.dismiss(idle.username);
    expect(await refusalOf(office.seatOf(idle))).toMatchObject(expired);
    await as(prompt, api.getSession);

    const revocation = await eventually(async () => {
      const requests = await requestsAbout(idle, 'certificate-revocation');
      expect(requests).toMatchObject([{ channel: 'clock', tasks: [{ step: 'evaluate', expiresAt: null }] }]);
      return requests[0];
    });
    expect(await requestsAbout(prompt, 'certificate-revocation')).toEqual([]);
    expect((await as('auditor', api.getCertificate, { serial })).status).toBe('expired');
    await office.carry(revocation);
    expect(await as('auditor', api.getCertificate, { serial })).toMatchObject({
      status: 'revoked',
      ground: 'expired',
    });
  });

  test('B.4.5.2.3.4 a certificate that expires while reported lost still comes up for revocation after a false alarm', async () => {
    const [user] = (await enrol(['Mila//Nakita'], { validDays: 3 })).users;
    const report = await as(bank.admin, api.reportToken, { userId: user.userId, ground: 'lost' });
    await stack.skipTo(addDays(stack.now(), 4));
    await as('user-administrator', api.reject, {
      taskId: report.tasks[0].id,
      reason: 'Found in a drawer.',
      falseAlarm: true,
    });

    await stack.skipTo(addDays(stack.now(), 2));
    await eventually(async () => expect(await requestsAbout(user, 'certificate-revocation')).toHaveLength(1));
    await office.carry((await requestsAbout(user, 'certificate-revocation'))[0]);
    expect((await certificateOf(user)).state).toBe('revoked');
  });

  test('B.4.5.1.3 a certificate that starts inside its window is announced once, with the days it really has', async () => {
    await ordinaryWeek();
    const [user] = (await enrol(['Iking//Maikli'], { validDays: 10 })).users;
    await eventually(async () => expect(await remindersOf(bank.admin, user)).toEqual([10]));
    await office.carry(
      await office.record(bank.id, {
        kind: 'certificate-revocation',
        userIds: [user.userId],
        ground: 'resigned',
      }),
    );
  });
});
