import { afterEach, beforeAll, expect, test } from '@jest/globals';
import { allChecksPass, madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import {
  amendment,
  details,
  enrolment,
  faults,
  outcomesOf,
  paperworkOf,
  passwordReset,
  reason,
  refused,
  replacement,
  traders,
} from '../support/paperwork';
import { onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';

let office, bank, ana, both, admin, signatory;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, certificatesOf, use, reach, stepsOf, withdraw } = paperworkOf(() => office);

beforeAll(async () => {
  const users = [...traders('Ana'), madeUp('Zosimo//Yulo', ['participant-admin', 'signatory'])];
  bank = await onboardBank(office, users);
  [ana, both] = bank.users;
  [admin, signatory] = [await office.seatOf(bank.admin), await office.seatOf(bank.signatory)];
});

const requestsOfBank = async (status) =>
  (await ask(api.listRequests, { participantId: bank.id, status })).items;
afterEach(async () => {
  for (const request of await requestsOfBank('open')) await withdraw(request);
});

const bidding = () => amendment(ana, ['auction.bid'], []);
const submit = (content = bidding(), key = undefined) => admin.call(api.submitRequest, { content }, key);
const timelineOf = async ({ id }, wanted) =>
  (await office.read(id)).timeline.filter(({ type }) => type === wanted);

test('C.1.2.2 a correction cancels the earlier approvals, and only the corrected form takes effect', async () => {
  const request = await submit();
  const { taskId, seat } = await reach(request, 'endorse');
  const { tasks } = await seat.call(api.returnRequest, { taskId, reason });
  expect(tasks).toMatchObject([{ step: 'correct', roles: ['participant-admin'] }]);

  const correct = (content) => admin.call(api.correct, { taskId: tasks[0].id, content });
  expect(await faults(correct(passwordReset(ana)))).toEqual(['content.kind']);
  expect(await refused(correct(amendment(ana, ['vault.open'], [])))).toBe('beyond-group C.5');
  expect(await correct(amendment(ana, ['trade.report'], []))).toMatchObject({
    revision: 2,
    checks: { approvingAuthorities: { passed: false } },
  });
  expect(await refused(seat.call(api.endorse, { taskId }))).toMatch(/^wrong-step/);

  expect(await stepsOf(request)).toBe('approve evaluate endorse');
  await use(ana, 'trade.report');
  expect(await refused(use(ana, 'auction.bid'))).toBe('function-not-granted C.5');
});

test('a correction cannot take a user from another request, and frees the one that it drops', async () => {
  const other = await submit(passwordReset(both));
  const { taskId } = await reach(await submit(passwordReset(ana)), 'approve');
  const { tasks } = await signatory.call(api.returnRequest, { taskId, reason });
  const correct = () => admin.call(api.correct, { taskId: tasks[0].id, content: passwordReset(both) });

  expect((await refusalOf(correct())).detail).toContain(other.reference);
  await withdraw(other);
  await correct();
  expect((await submit()).status).toBe('open');
});

test('a returned paper form goes back to the User Administrators', async () => {
  const request = await office.record(bank.id, amendment(ana, ['reports.download'], []));
  const { taskId, seat } = await reach(request, 'endorse');
  const { tasks } = await seat.call(api.returnRequest, { taskId, reason });
  expect(tasks).toMatchObject([{ step: 'correct', roles: ['user-administrator'] }]);
  expect(await stepsOf(request)).toBe('correct endorse');
});

test('a request is rejected with a reason at any step of its review, and changes nothing', async () => {
  for (const step of ['approve', 'evaluate', 'endorse']) {
    const { taskId, seat } = await reach(await submit(), step);
    expect(await faults(seat.call(api.reject, { taskId, reason: ' ' }))).toEqual(['reason']);
    expect(await seat.call(api.reject, { taskId, reason })).toMatchObject({
      status: 'rejected',
      reason,
      tasks: [],
    });
  }
  expect(await refused(use(ana, 'auction.bid'))).toBe('function-not-granted C.5');
});

test('B.4.5.1.3.1 an evaluation passes only with all three checks', async () => {
  const { task, taskId, seat } = await reach(await submit(), 'evaluate');
  expect((await office.read(task.requestId)).checks).toMatchObject({
    approvingAuthorities: { passed: true, finding: expect.stringContaining('Tolentino') },
    participantStatus: { passed: true },
  });
  for (const check of Object.keys(allChecksPass)) {
    const checks = { ...allChecksPass, [check]: false };
    expect(await faults(seat.call(api.evaluate, { taskId, checks }))).toEqual([
      `checks.${check} B.4.5.1.3.1`,
    ]);
  }
});

test('a request that is withdrawn under review can no longer be decided', async () => {
  const request = await submit();
  const { taskId, seat } = await reach(request, 'endorse');
  expect(await refused(seat.call(api.withdrawRequest, { requestId: request.id, reason }))).toMatch(
    /^wrong-role/,
  );
  expect(await withdraw(request)).toMatchObject({ status: 'withdrawn', reason, tasks: [] });
  expect(await refused(seat.call(api.endorse, { taskId }))).toMatch(/^wrong-step/);
  expect(await refused(withdraw(request))).toMatch(/^wrong-step/);
});

test('an enrolment withdrawn after endorsement removes its users, whose usernames stay spent', async () => {
  const request = await submit(enrolment(...traders('Ben', 'Cora')));
  await office.carry(request, { until: 'issue' });
  const { status, users } = await withdraw(request);
  expect(status).toBe('withdrawn');
  for (const user of users) {
    expect(await userOf(user)).toMatchObject({ status: 'removed', password: { state: 'none' } });
    expect(await refused(ask(api.getProfile, { userId: user.userId }))).toBe('not-found');
  }

  const again = await office.carry(await office.record(bank.id, enrolment(...traders('Ben'))), {
    until: 'application-password',
  });
  expect(users.map(({ username }) => username)).not.toContain(again.users[0].username);
});

test('it is too late to withdraw once a certificate is issued', async () => {
  const request = await office.record(bank.id, enrolment(...traders('Dan')));
  expect((await office.carry(request, { until: 'book-pickup' })).mayWithdraw).toBe(false);
  expect(await refused(withdraw(request))).toBe('carried-out');
  expect((await office.carry(request)).status).toBe('completed');
});

test('a withdrawal and an endorsement at once have one winner', async () => {
  const request = await submit(amendment(ana, ['auction.results'], []));
  const { taskId, seat } = await reach(request, 'endorse');
  const outcomes = await outcomesOf([seat.call(api.endorse, { taskId }), withdraw(request)]);
  expect(outcomes.filter((outcome) => outcome === 'done')).toHaveLength(1);

  const endorsed = outcomes[0] === 'done';
  expect((await office.settled(request.id)).status).toBe(endorsed ? 'completed' : 'withdrawn');
  expect((await ask(api.getProfile, { userId: ana.userId })).functions.includes('auction.results')).toBe(
    endorsed,
  );
});

test('C.1 a step is refused to the wrong role, and out of its turn', async () => {
  const { taskId } = await reach(await submit(), 'evaluate');
  const endorser = await office.holder('approving-officer');
  expect(await refused(admin.call(api.evaluate, { taskId, checks: allChecksPass }))).toBe('wrong-role C.1');
  expect(await refused(signatory.call(api.reject, { taskId, reason }))).toBe('wrong-role B.4.5.1.3.1');
  expect(await refused(endorser.call(api.endorse, { taskId }))).toBe('wrong-step B.4.5.1.3.1');
});

test('B.4.5.1.3.1 a signatory approves neither what they prepared nor what is about them', async () => {
  const seat = await office.seatOf(both);
  const prepared = await seat.call(api.submitRequest, { content: bidding() });
  expect(await refused(seat.call(api.approve, { taskId: prepared.tasks[0].id }))).toBe('same-person C.1.1');

  const about = await submit(amendment(both, ['auction.bid'], []));
  expect(await refused(seat.call(api.approve, { taskId: about.tasks[0].id }))).toBe('own-request C.1.1');
  expect((await seat.call(api.listTasks, {})).items).toEqual([]);
  expect((await signatory.call(api.listTasks, {})).total).toBe(2);
});

test('B.4.5.1.3.1 a request that no signatory could approve is refused at once', async () => {
  const seat = await office.seatOf(both);
  expect(await refused(seat.call(api.submitRequest, { content: passwordReset(bank.signatory) }))).toBe(
    'no-approver B.4.5.1.3.1',
  );
});

test('an inbox holds only what its owner may act on now', async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator', 'auditor'];
  const seats = { admin, signatory };
  for (const role of roles) seats[role] = await office.holder(role);
  const request = await submit(replacement(ana, 'damaged'));

  for (const [until, owner] of [
    ['approve', 'signatory'],
    ['evaluate', 'user-administrator'],
    ['endorse', 'approving-officer'],
    ['revoke', 'system-administrator'],
  ]) {
    await office.carry(request, { until });
    for (const [name, seat] of Object.entries(seats)) {
      const { items } = await seat.call(api.listTasks, { search: request.reference });
      expect([name, items.map(({ step }) => step)]).toEqual([name, name === owner ? [until] : []]);
    }
  }
  await withdraw(request);
  expect(await certificatesOf(ana)).toMatchObject([{ status: 'valid' }]);
});

test('B.4.3.2 a second request about a user is told of the first', async () => {
  const first = await submit();
  const edit = details({ users: [{ userId: ana.userId, familyName: 'Abad' }] });
  for (const content of [passwordReset(ana), replacement(ana, 'damaged'), edit]) {
    expect(await refusalOf(submit(content))).toMatchObject({
      code: 'already-requested',
      detail: expect.stringContaining(first.reference),
    });
  }
});

test('of several requests for one new user that are sent at once, one opens', async () => {
  const outcomes = await outcomesOf([1, 2, 3, 4].map(() => submit(enrolment(...traders('Elena')))));
  expect(outcomes.sort()).toEqual(['already-requested', 'already-requested', 'already-requested', 'done']);
});

test('a submission repeated under its idempotency key, even at once, opens one request', async () => {
  const key = randomUUID();
  const answers = await Promise.all([1, 2, 3].map(() => submit(bidding(), key)));
  answers.push(await submit(bidding(), key));
  expect(answers.map(({ id }) => id)).toEqual(Array(4).fill((await requestsOfBank('open'))[0].id));
  expect(await refused(submit(passwordReset(both), key))).toBe('key-reused');

  const colleague = await office.seatOf(both);
  expect(await refused(colleague.call(api.submitRequest, { content: bidding() }, key))).toMatch(
    /^already-requested/,
  );
});

test('a decision repeated under its idempotency key, even at once, is taken once', async () => {
  const [request, key] = [await submit(), randomUUID()];
  const taskId = request.tasks[0].id;
  const approve = () => signatory.call(api.approve, { taskId }, key);
  expect(await outcomesOf([approve(), approve(), approve()])).toEqual(['done', 'done', 'done']);
  expect((await approve()).tasks).toMatchObject([{ step: 'evaluate' }]);
  expect(await timelineOf(request, 'request.decided')).toHaveLength(1);

  expect(await refused(signatory.call(api.reject, { taskId, reason }, key))).toBe('key-reused');
  expect(await refused(signatory.call(api.approve, { taskId }))).toMatch(/^wrong-step/);
});

test('a withdrawal repeated under its idempotency key, even at once, is made once', async () => {
  const [request, key] = [await submit(), randomUUID()];
  const takeBack = () => admin.call(api.withdrawRequest, { requestId: request.id, reason }, key);
  expect(await outcomesOf([takeBack(), takeBack(), takeBack()])).toEqual(['done', 'done', 'done']);
  expect((await office.settled(request.id)).status).toBe('withdrawn');
  expect((await takeBack()).status).toBe('withdrawn');
  expect(await timelineOf(request, 'request.withdrawn')).toHaveLength(1);
});

test('of two opposite decisions at once, one is taken', async () => {
  const request = await submit();
  const taskId = request.tasks[0].id;
  const colleague = await office.seatOf(both);
  const outcomes = await outcomesOf([
    signatory.call(api.approve, { taskId }),
    colleague.call(api.reject, { taskId, reason }),
  ]);
  expect([...outcomes].sort()).toEqual(['done', 'wrong-step']);
  expect((await office.settled(request.id)).status).toBe(outcomes[0] === 'done' ? 'open' : 'rejected');
});

test('B.3.1 an application password is shown once, even to a repeated call', async () => {
  const { taskId, seat } = await reach(await submit(passwordReset(ana)), 'application-password');
  const key = randomUUID();
  const create = () => seat.call(api.createApplicationPassword, { taskId }, key);
  const twins = [create(), create()];
  expect((await outcomesOf(twins)).sort()).toEqual(['already-shown', 'done']);
  expect(await refused(create())).toBe('already-shown B.3.1');

  await office.noteCredentials(await userOf(ana), { password: (await Promise.any(twins)).password });
  await use(ana);
});
