import { beforeAll, describe, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import {
  amendment,
  details,
  enrolment,
  paperworkOf,
  passwordReset,
  reason,
  refused,
  reissue,
  renewal,
  revocation,
  traders,
} from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, ana, ben, cora, dan, elena;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, tokenOf, certificatesOf, liveCertificatesOf, use, complete, reach, stepsOf, byLetter } =
  paperworkOf(() => office);

beforeAll(async () => {
  bank = await onboardBank(office, traders('Ana', 'Ben', 'Cora', 'Dan', 'Elena'), { validDays: 20 });
  [ana, ben, cora, dan, elena] = bank.users;
});

async function openUntil(until, content) {
  const online = until === 'approve' || until === 'evaluate';
  return office.carry(await office[online ? 'submit' : 'record'](bank.id, content), { until });
}
const report = async ({ userId }, ground) =>
  (await office.seatOf(bank.admin)).call(api.reportToken, { userId, ground });
const ended = ({ id }) =>
  eventually(async () => {
    const request = await office.read(id);
    expect(request.status).not.toBe('open');
    return request;
  });
const expectOvertaken = async (request) =>
  expect(await ended(request)).toMatchObject({ status: 'overtaken', tasks: [] });

async function expectUndone(enrolling) {
  await expectOvertaken(enrolling);
  const [user] = enrolling.users;
  expect((await userOf(user)).status).toBe('removed');
  expect(await liveCertificatesOf(user)).toEqual([]);
  expect(await tokenOf(user)).toMatchObject({ status: 'in-stock', holderId: null, participantId: null });
}

test('a revocation overtakes only its user’s share of a batch, and frees that user for other requests', async () => {
  const batch = await openUntil('approve', renewal(ana, ben, elena));
  await complete(bank, revocation('resigned', elena));
  await complete(bank, revocation('compromised', ben));
  await complete(bank, reissue(ben, 'revoked'), { validDays: 20 });

  const { users } = await office.carry(batch, { validDays: 20 });
  expect(users).toMatchObject([{ status: 'completed' }, { status: 'overtaken' }, { status: 'overtaken' }]);
  expect(await certificatesOf(elena)).toMatchObject([{ ground: 'resigned' }]);
  await use(ben);
});

test('a change of several users’ details goes on without one who leaves', async () => {
  const [leaver] = (await complete(bank, enrolment(...traders('Lea')))).users;
  const users = [leaver, dan].map(({ userId }) => ({ userId, middleName: 'Bago' }));
  const change = await openUntil('endorse', details({ users }));
  await complete(bank, revocation('resigned', leaver));

  expect((await office.carry(change)).users).toMatchObject([
    { status: 'overtaken' },
    { status: 'completed' },
  ]);
  expect([(await userOf(leaver)).middleName, (await userOf(dan)).middleName]).toEqual([null, 'Bago']);
});

test('B.4.3.5 a report of loss ends the token’s renewal at once, and holds up no password reset', async () => {
  const renewing = await office.record(bank.id, renewal(ben));
  const { task, seat } = await reach(renewing, 'issue');
  const reported = await report(ben, 'lost');
  await expectOvertaken(renewing);
  expect(await refused(office.take(task, seat))).toMatch(/^wrong-step/);
  await complete(bank, passwordReset(ben));

  await office.carry(reported, { validDays: 20 });
  expect(await liveCertificatesOf(ben)).toHaveLength(1);
  await use(ben);
});

test('a user who resigns before the pickup leaves no certificate, token or appointment', async () => {
  const enrolling = await openUntil('hand-over', enrolment(...traders('Fidel')));
  const date = new Date(enrolling.tasks[0].appointment).toLocaleDateString('sv', { timeZone: 'Asia/Manila' });
  const appointments = async () =>
    (await ask(api.listPickups, { date })).items.filter(({ requestId }) => requestId === enrolling.id);
  expect(await appointments()).toHaveLength(1);

  await complete(bank, revocation('resigned', enrolling.users[0]));
  await expectUndone(enrolling);
  expect(await appointments()).toEqual([]);
});

test('a token lost before its first pickup is not handed over: another is issued, and its user logs in', async () => {
  const enrolling = await office.record(bank.id, enrolment(...traders('Gemma')));
  const { task, seat } = await reach(enrolling, 'hand-over');
  const [user] = (await office.read(enrolling.id)).users;
  const { serial } = await tokenOf(user);
  const reported = await report(user, 'lost');
  expect(await refused(office.take(task, seat))).toBe('not-eligible B.4.3.5');

  expect(await stepsOf(reported)).toBe('evaluate endorse revoke issue book-pickup hand-over');
  await expectOvertaken(enrolling);
  expect((await ask(api.getToken, { serial })).status).toBe('lost');
  await use(user);
});

describe('a suspension', () => {
  let underReview, atCounter, uncollected, reported, leaving, suspension;

  beforeAll(async () => {
    underReview = await openUntil('evaluate', amendment(ana, ['auction.bid'], []));
    atCounter = await openUntil('issue', renewal(ben));
    uncollected = await openUntil('hand-over', enrolment(...traders('Hilario')));
    leaving = await openUntil('evaluate', revocation('resigned', dan));
    reported = await report(cora, 'lost');
    await use(ana);
    suspension = await office.carry(await byLetter(bank, 'suspension'));
  });

  test('C.3.1 a suspension refuses an open session, and puts no certificate on hold', async () => {
    expect(suspension).toMatchObject({ status: 'completed', channel: 'treasury' });
    expect(await refused(use(ana))).toBe('participant-disabled C.3.1');
    expect(await liveCertificatesOf(ana)).toMatchObject([{ status: 'valid' }]);
  });

  test('a suspension holds up open requests at any step, and revokes nothing that awaits its hand-over', async () => {
    const officer = await office.holder('system-administrator');
    for (const { id } of [underReview, atCounter, uncollected])
      expect(await office.settled(id)).toMatchObject({
        status: 'open',
        tasks: [{ whyNot: expect.stringContaining('is reinstated') }],
      });
    expect(await refused(office.take(uncollected.tasks[0], officer))).toBe('wrong-step B.4.5');
    const [booking] = (await office.read(uncollected.id)).tasks;
    expect(booking.step).toBe('book-pickup');
    expect(await refused(office.take(booking, officer))).toMatch(/^participant-status/);
    expect(await certificatesOf(uncollected.users[0])).toMatchObject([{ status: 'valid' }]);
  });

  test('B.4.5.2.3.5 a token reported lost is revoked despite a suspension, but not replaced', async () => {
    const { tasks } = await office.carry(reported, { until: 'issue' });
    const officer = await office.holder('system-administrator');
    expect(await refused(office.take(tasks[0], officer))).toBe('participant-status B.4.5.1.4.4');
    expect(await certificatesOf(cora)).toMatchObject([{ ground: 'lost' }]);
  });

  test('B.4.5.2.1 revocations go on during a suspension, and BTr may start them', async () => {
    expect((await office.carry(leaving)).status).toBe('completed');

    const officer = await office.holder('user-administrator');
    const form = { participantId: bank.id, content: revocation('compromised', ben) };
    expect(await stepsOf(await officer.call(api.submitRequest, form))).toBe('evaluate endorse revoke');
    expect(await liveCertificatesOf(ben)).toEqual([]);
    await expectOvertaken(atCounter);
  });

  test('C.3 a reinstatement, asked for on paper, restores access with the same certificate', async () => {
    const content = { kind: 'participant-reinstatement', reason };
    expect(await stepsOf(await office.record(bank.id, content))).toBe('endorse');
    await use(ana);
    expect(await refused(office.submit(bank.id, content))).toBe('participant-status C.3');
  });

  test('B.4.5.3 what waited out the suspension is finished after it, with the certificate that was issued before', async () => {
    const [newcomer] = uncollected.users;
    expect(await stepsOf(uncollected)).toBe('book-pickup hand-over');
    expect(await certificatesOf(newcomer)).toMatchObject([{ status: 'valid' }]);
    await use(newcomer);

    expect(await stepsOf(underReview)).toBe('evaluate endorse');
    await use(ana, 'auction.bid');
    expect(await stepsOf(reported)).toBe('issue book-pickup hand-over');
    await use(cora);
  });
});

describe('a termination', () => {
  let uncollected, justNamed, ownSuspension, termination;

  beforeAll(async () => {
    uncollected = await openUntil('book-pickup', enrolment(...traders('Jaime')));
    justNamed = await openUntil('application-password', enrolment(...traders('Karla')));
    ownSuspension = await openUntil('endorse', { kind: 'participant-suspension', reason });
    termination = await openUntil('revoke', { kind: 'participant-termination', reason });
  });

  test('C.3.2 an endorsed termination blocks access, removes the profiles and overtakes the rest', async () => {
    expect(await refused(use(ana))).toBe('participant-disabled C.3.2');
    expect(await refused(ask(api.getProfile, { userId: ana.userId }))).toBe('not-found');
    for (const request of [ownSuspension, uncollected, justNamed]) await expectOvertaken(request);
    expect(await liveCertificatesOf(uncollected.users[0])).toEqual([]);
    expect(await tokenOf(uncollected.users[0])).toMatchObject({ status: 'in-stock', holderId: null });
  });

  test('B.4.5.2.2 the termination memo names every user and username', () => {
    const named = ({ name, username }) => ({ name, username });
    const users = [bank.admin, bank.signatory, ana, ben, cora, ...uncollected.users, ...justNamed.users].map(
      named,
    );
    expect(termination.memo.users).toEqual(expect.arrayContaining(users));
    expect(termination.memo.users.map(({ username }) => username)).not.toContain(dan.username);
  });

  test('B.4.5.2.3.3 carrying out the memo revokes every certificate and removes every user', async () => {
    expect(await stepsOf(termination)).toBe('revoke');
    const participantId = bank.id;
    expect((await ask(api.listCertificates, { participantId, status: 'valid' })).items).toEqual([]);
    expect((await ask(api.listUsers, { participantId, status: 'active' })).items).toEqual([]);
    expect((await ask(api.listRequests, { participantId, status: 'open' })).items).toEqual([]);
    expect(await certificatesOf(bank.admin)).toMatchObject([{ ground: 'terminated' }]);
  });
});
