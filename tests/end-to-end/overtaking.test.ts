import { beforeAll, describe, expect } from '@jest/globals';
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

test('a change of several users’ details is overtaken whole when one of them leaves', async () => {
  const [leaver] = (await complete(bank, enrolment(...traders('Lea')))).users;
  const users = [leaver, ana].map(({ userId }) => ({ userId, middleName: 'Bago' }));
  const change = await openUntil('endorse', details({ users }));
  await complete(bank, revocation('resigned', leaver));

  await expectOvertaken(change);
  expect((await userOf(ana)).middleName).toBeNull();
});

test('B.4.3.5 a reported token is not renewed, and its replacement overtakes the renewal', async () => {
  const renewing = await office.record(bank.id, renewal(ben));
  const { task, seat } = await reach(renewing, 'issue');
  const reported = await report(ben, 'lost');
  expect(await refused(office.take(task, seat))).toBe('not-eligible B.4.3.5');
  expect(await refused(office.submit(bank.id, passwordReset(ben)))).toMatch(/^already-requested/);

  await office.carry(reported, { validDays: 20 });
  await expectOvertaken(renewing);
  expect(await liveCertificatesOf(ben)).toHaveLength(1);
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

test('a token lost before its first pickup ends the enrolment, and leaves no request waiting', async () => {
  const enrolling = await openUntil('book-pickup', enrolment(...traders('Gemma')));
  const [user] = enrolling.users;
  const reported = await report(user, 'lost');
  const { taskId, seat } = await reach(reported, 'revoke');
  await seat.call(api.revoke, { taskId });

  await expectOvertaken(enrolling);
  await expectOvertaken(reported);
  expect((await tokenOf(user)).status).toBe('lost');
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

  test('a suspension overtakes open requests at any step, and revokes what was not collected', async () => {
    await expectOvertaken(underReview);
    await expectOvertaken(atCounter);
    expect(await liveCertificatesOf(ben)).toHaveLength(1);
    await expectUndone(uncollected);
  });

  test('B.4.5.2.3.5 a token reported lost is revoked despite a suspension, but not replaced', async () => {
    await office.carry(reported);
    await expectOvertaken(reported);
    expect(await certificatesOf(cora)).toMatchObject([{ ground: 'lost' }]);
  });

  test('B.4.5.2.1 revocations go on during a suspension, and BTr may start them', async () => {
    expect((await office.carry(leaving)).status).toBe('completed');

    const officer = await office.holder('user-administrator');
    const form = { participantId: bank.id, content: revocation('compromised', ben) };
    expect(await stepsOf(await officer.call(api.submitRequest, form))).toBe('evaluate endorse revoke');
    expect(await liveCertificatesOf(ben)).toEqual([]);
  });

  test('C.3 a reinstatement, asked for on paper, restores access with the same certificate', async () => {
    const content = { kind: 'participant-reinstatement', reason };
    expect(await stepsOf(await office.record(bank.id, content))).toBe('endorse');
    await use(ana);
    expect(await refused(office.submit(bank.id, content))).toBe('participant-status C.3');
  });
});

describe('a termination', () => {
  let uncollected, ownSuspension, termination;

  beforeAll(async () => {
    uncollected = await openUntil('book-pickup', enrolment(...traders('Jaime')));
    ownSuspension = await openUntil('endorse', { kind: 'participant-suspension', reason });
    termination = await openUntil('revoke', { kind: 'participant-termination', reason });
  });

  test('C.3.2 an endorsed termination blocks access, removes the profiles and overtakes the rest', async () => {
    expect(await refused(use(ana))).toBe('participant-disabled C.3.2');
    expect(await refused(ask(api.getProfile, { userId: ana.userId }))).toBe('not-found');
    await expectOvertaken(ownSuspension);
    await expectUndone(uncollected);
  });

  test('B.4.5.2.2 the termination memo names every user and username', () => {
    const named = ({ name, username }) => ({ name, username });
    const users = [bank.admin, bank.signatory, ana, ben, cora].map(named);
    expect(termination.memo.users).toEqual(expect.arrayContaining(users));
    expect(termination.memo.users).not.toContainEqual(named(dan));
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
