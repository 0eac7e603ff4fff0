import { afterEach, beforeAll, expect, test } from '@jest/globals';
import { allChecksPass, madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import {
  amendment,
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
const submit = (content = bidding()) => admin.call(api.submitRequest, { content });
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

test('a replacement that is withdrawn just before its revocation leaves the certificate valid', async () => {
  const request = await office.carry(await office.record(bank.id, replacement(ana, 'damaged')), {
    until: 'revoke',
  });
  expect(await withdraw(request)).toMatchObject({ status: 'withdrawn', reason, tasks: [] });
  expect(await certificatesOf(ana)).toMatchObject([{ status: 'valid' }]);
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

test('C.1 the gateway keeps a participant from evaluating, and a user from its renewals and papers', async () => {
  const { task, taskId } = await reach(await submit(), 'evaluate');
  expect(await refused(admin.call(api.evaluate, { taskId, checks: allChecksPass }))).toBe('wrong-role C.1');

  const user = await office.seatOf(ana);
  for (const endpoint of [api.getRenewalFigures, api.listRenewals])
    expect((await refusalOf(user.call(endpoint, {}))).code).toBe('wrong-role');
  const form = { method: 'GET', path: `/api/v1/requests/${task.requestId}/papers/form` };
  expect([(await admin.send(form)).status, (await user.send(form)).status]).toEqual([200, 403]);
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
