import { beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { refused } from '@nross/testing';
import {
  amendment,
  details,
  enrolment,
  passwordReset,
  reason,
  renewal,
  revocation,
  statusChange,
} from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, waitFor, open, close, withdraw, read, eventsOf } =
  useRequests();

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
const online = (content) => submit(bank.admin, content);

describe('withdrawing', () => {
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

  test('the step that carries a request out, for any one user, ends the time to withdraw it', async () => {
    const request = await record(bank, revocation('resigned', ana, ben));
    expect((await as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') })).status).toBe(
      'open',
    );
    expect((await as(bank.admin, api.getRequest, { requestId: request.id })).mayWithdraw).toBe(true);
    await as(btr.issuer, api.revoke, { taskId: await open(request, 'revoke', { userId: ana.id }) });
    expect(await refused(withdraw(bank.admin, request))).toBe('carried-out');
  });
});

describe('closing', () => {
  test('each share frees its user, and the last closes the request, as completed if any share was', async () => {
    const batch = await online(renewal(ana, ben));
    await close(batch, 'completed', ana.id);
    expect(await read(batch)).toMatchObject({
      status: 'open',
      users: [{ status: 'completed' }, { status: 'open' }],
    });
    expect((await online(amendment(ana))).status).toBe('open');
    expect(await refused(online(amendment(ben)))).toBe('already-requested B.4.3.2');

    await open(batch, 'book-pickup', { userId: ben.id });
    await close(batch, 'expired', ben.id);
    expect(await read(batch)).toMatchObject({ status: 'completed', reason: null, tasks: [] });
    await close(batch, 'rejected');
    expect(await eventsOf(batch, 'request.user-closed', 'request.closed')).toMatchObject([
      { userId: ana.id },
      { userId: ben.id, summary: expect.stringContaining(`the request expired: ${reason}`) },
      { details: { status: 'completed', submittedBy: bank.admin.id } },
    ]);
  });

  test('a request none of whose shares was completed ends as its last one did', async () => {
    const batch = await online(renewal(ana, ben));
    await close(batch, 'overtaken', ana.id);
    await close(batch, 'expired', ben.id);
    expect(await read(batch)).toMatchObject({ status: 'expired', reason });
  });
});

describe('overtaking', () => {
  const closing = { outcome: 'overtaken', reason };
  const overtake = (by, cause = {}) =>
    service.perform(activities.markOvertaken, { participantId: bank.id, by, reason, cause });
  /** Which of these requests a workflow is told to stop. */
  async function stoppedAmong(requests, by, cause = {}) {
    for (const request of Object.values(requests)) await open(request, 'endorse');
    const stopped = (await overtake(by, cause)).map(({ workflowId }) => workflowId);
    return Object.keys(requests).filter((name) => stopped.includes(`request/${requests[name].id}`));
  }

  test('a revocation stops its user’s share of a batch and frees that user, and the other shares go on', async () => {
    const batch = await online(renewal(ana, ben));
    const taskId = await open(batch, 'book-pickup', { userId: ana.id });
    expect(await overtake({ userId: ana.id, ground: 'compromised' })).toEqual([
      { workflowId: `request/${batch.id}/${ana.id}`, taskId, closing },
    ]);
    expect(await waitFor(batch, 'issue', { userId: ana.id })).toEqual({ stopped: closing });
    expect(await waitFor(batch, 'book-pickup', { userId: ben.id })).toHaveProperty('task');
    expect((await online(amendment(ana))).status).toBe('open');
  });

  test('a request that is carried out in one piece is stopped whole', async () => {
    const change = await online(
      details({ users: [ana, ben].map(({ id }) => ({ userId: id, middleName: 'Bago' })) }),
    );
    expect(await stoppedAmong({ change }, { userId: ana.id, ground: 'resigned' })).toEqual(['change']);
  });

  test.each([
    ['resigned', ['ordinary', 'leaving', 'expiry']],
    ['lost', ['ordinary', 'expiry']],
    ['renewed', ['expiry']],
  ])('a certificate that ends as %s stops these requests about its user: %j', async (ground, expected) => {
    ana.certificate.state = 'expired';
    const requests = {
      ordinary: await online(passwordReset(ana)),
      leaving: await online(revocation('transferred', ana)),
      expiry: await online(revocation('expired', ana)),
      aboutAnother: await online(passwordReset(ben)),
    };
    expect(await stoppedAmong(requests, { userId: ana.id, ground })).toEqual(expected);
  });

  test.each([
    ['suspended', ['enrolling']],
    ['terminated', ['enrolling', 'renaming', 'reported']],
  ])('a participant that is now %s has these requests stopped: %j', async (status, expected) => {
    const requests = {
      enrolling: await online(enrolment('Cora')),
      renaming: await online(details({ name: 'Bangko Bago' })),
      reported: await as(bank.admin, api.reportToken, { userId: ana.id, ground: 'lost' }),
      leaving: await online(revocation('resigned', ben)),
      cause: await online(statusChange('suspension')),
      elsewhere: await submit(neighbours.addBank().admin, enrolment('Dan')),
    };
    expect(await stoppedAmong(requests, { status }, { requestId: requests.cause.id })).toEqual(expected);
  });

  test('a request that was filed just as its participant was suspended stops at its first task', async () => {
    const request = await online(amendment(ana));
    bank.status = 'suspended';
    expect(await waitFor(request, 'approve')).toEqual({
      stopped: { outcome: 'overtaken', reason: 'The participant is now suspended.' },
    });
  });
});
