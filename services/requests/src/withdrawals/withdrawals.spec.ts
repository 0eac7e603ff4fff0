import { beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { refused } from '@nross/testing';
import { amendment, details, enrolment, reason, renewal, revocation } from '../forms.fixture';
import { outcomesOf, useRequests } from '../requests.fixture';

const { service, temporal, neighbours, btr, as, submit, record, waitFor, open, withdraw, read } =
  useRequests();

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
const online = (content) => submit(bank.admin, content);
const withdrawShare = (request, { id: userId }, who = bank.admin) =>
  as(who, api.withdrawRequest, { requestId: request.id, userId, reason });
const rejectShare = (request, { id: userId }, who = btr.endorser) =>
  as(who, api.rejectShare, { requestId: request.id, userId, reason });
const factsOf = ({ id: requestId, kind }) => service.perform(activities.readDossier, { requestId, kind });

async function endorsed(content) {
  const request = await record(bank, content);
  await as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
  return request;
}

test('a request that is withdrawn under review can no longer be decided', async () => {
  const request = await online(amendment(ana));
  const taskId = await open(request, 'endorse');
  expect(await refused(withdraw(btr.endorser, request))).toMatch(/^wrong-role/);
  expect(await withdraw(bank.admin, request)).toMatchObject({ tasks: [], mayWithdraw: false });
  expect(await refused(as(btr.endorser, api.endorse, { taskId }))).toMatch(/^wrong-step/);
  expect(await refused(withdraw(bank.admin, request))).toMatch(/^wrong-step/);

  const { stopped: closing } = await waitFor(request, 'correct');
  await service.perform(activities.close, { requestId: request.id, userId: null, closing });
  expect(await read(request)).toMatchObject({ status: 'withdrawn', reason, tasks: [] });
});

describe('one user’s share', () => {
  test('a withdrawal ends the shares that are not carried out, and spares the others', async () => {
    const request = await endorsed(revocation('resigned', ana, ben));
    await as(btr.issuer, api.revoke, { taskId: await open(request, 'revoke', { userId: ana.id }) });
    const taskId = await open(request, 'revoke', { userId: ben.id });
    expect(await refused(withdrawShare(request, ana))).toBe('carried-out');

    expect(await withdraw(bank.admin, request)).toMatchObject({ tasks: [], mayWithdraw: false });
    expect(temporal.calls).toContain(`signal stop request/${request.id}/${ben.id}`);
    expect(await refused(as(btr.issuer, api.revoke, { taskId }))).toMatch(/^wrong-step/);
    expect(await waitFor(request, 'issue', { userId: ana.id })).toHaveProperty('task');
    expect(await refused(withdraw(bank.admin, request))).toBe('carried-out');
  });

  test.each([
    ['withdrawn', withdrawShare],
    ['rejected', rejectShare],
  ])(
    'is %s by itself under review, which frees its user and leaves them out of what follows',
    async (status, end) => {
      const request = await online(renewal(ana, ben));
      await open(request, 'approve');
      expect(await end(request, ana)).toMatchObject({
        ...{ status: 'open', tasks: [{ step: 'approve' }] },
        users: [{ status, reason, mayWithdraw: false, mayReject: false }, { status: 'open' }],
      });
      expect((await factsOf(request)).finished).toEqual([ana.id]);
      expect(await refused(end(request, ana))).toMatch(/^wrong-step/);
      expect((await online(renewal(ana))).status).toBe('open');

      await end(request, ben);
      expect(await waitFor(request, 'evaluate')).toEqual({ stopped: { outcome: status, reason } });
    },
  );

  test('that is taken out of a change of details is not carried out with the rest', async () => {
    const request = await online(
      details({ name: 'Bangko Bago', users: [{ userId: ana.id, middleName: 'Bago' }] }),
    );
    await withdrawShare(request, ana);
    expect((await factsOf(request)).content).toEqual(details({ name: 'Bangko Bago', users: [] }));
    expect(await waitFor(request, 'approve')).toHaveProperty('task');
  });

  test('is not rejected by an officer whom the request is about, nor found in a request that lacks it', async () => {
    neighbours.addUser(btr, 'Ikalawang Tagapagpatibay', ['approving-officer']);
    const own = await record(btr, revocation('resigned', btr.endorser));
    expect(await refused(rejectShare(own, btr.endorser))).toMatch(/^own-request/);
    expect(await refused(withdrawShare(await online(renewal(ana)), ben))).toBe('not-found');
  });
});

describe('a step with an effect', () => {
  const reserve = (taskId) => service.perform(activities.reserveTask, { taskId, personId: btr.issuer.id });
  const release = (taskId) => service.perform(activities.releaseTask, { taskId });

  test.each([
    ['issue', () => renewal(ana)],
    ['revoke', () => revocation('resigned', ana)],
  ])('%s and a withdrawal at once have one winner, and the other is told', async (step, content) => {
    for (let round = 0; round < 6; round++) {
      ana = neighbours.addUser(bank, 'Ana', ['user'], 20);
      const request = await endorsed(content());
      const taskId = await open(request, step, { userId: ana.id });
      const later = new Promise((resolve) => setTimeout(resolve, round * 4)).then(() => reserve(taskId));
      expect([
        ['done', 'carried-out'],
        ['wrong-step', 'done'],
      ]).toContainEqual(await outcomesOf([later, withdraw(bank.admin, request)]));
    }
  });

  test('that is refused can be withdrawn after all', async () => {
    const request = await endorsed(renewal(ana));
    const taskId = await open(request, 'issue', { userId: ana.id });
    await reserve(taskId);
    expect(await refused(withdraw(bank.admin, request))).toBe('carried-out');
    expect(await release(taskId)).toBeNull();
    await withdraw(bank.admin, request);
    expect(await refused(reserve(taskId))).toMatch(/^wrong-step/);
  });

  test('that does not carry the request out is left to finish, and its workflow learns of the withdrawal', async () => {
    const request = await endorsed(enrolment('Cora'));
    const taskId = await open(request, 'application-password', { userId: request.users[0].userId });
    await reserve(taskId);
    expect((await withdraw(bank.admin, request)).tasks).toHaveLength(1);
    expect(await release(taskId)).toEqual({ outcome: 'withdrawn', reason });
    expect((await read(request)).tasks).toEqual([]);
  });

  test('B.3.1 is refused to an officer who is being shown, or has been shown, the user’s other password', async () => {
    const issue = await open(await endorsed(renewal(ana)), 'issue', { userId: ana.id });
    const reset = await open(
      await record(bank, { kind: 'password-reset', userId: ana.id }),
      'application-password',
      { userId: ana.id },
    );
    await reserve(reset);
    expect(await refused(reserve(issue))).toBe('both-passwords B.3.1');
    await release(reset);
    ana.passwordKnownTo = btr.issuer.id;
    expect(await refused(reserve(issue))).toBe('both-passwords B.3.1');
  });
});
