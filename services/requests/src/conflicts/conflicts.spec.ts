import { beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refusalOf, refused } from '@nross/testing';
import * as forms from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { amendment, details, enrolment, passwordReset, reason, renewal, replacement, revocation } = forms;
const { service, neighbours, btr, as, submit, record, waitFor, open, read, eventsOf } = useRequests();

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
const online = (content) => submit(bank.admin, content);
const report = (user, ground) => as(bank.admin, api.reportToken, { userId: user.id, ground });
const overtake = (by, cause = {}) =>
  service.perform(activities.markOvertaken, { participantId: bank.id, by, reason, cause });
const rename = ({ id: userId }) => details({ users: [{ userId, familyName: 'Abad' }] });

/** A renewal of both users, of whom Ana has been to the counter. */
async function halfRenewed() {
  const batch = await record(bank, renewal(ana, ben));
  await as(btr.endorser, api.endorse, { taskId: await open(batch, 'endorse') });
  await as(btr.issuer, api.issue, {
    taskId: await open(batch, 'issue', { userId: ana.id }),
    tokenSerial: 'T',
    csr: 'MIIB',
  });
  return batch;
}

describe('a second request about a user', () => {
  test('B.4.3.2 a second request about a user is told of the first', async () => {
    for (const form of [amendment, passwordReset, renewal, rename]) {
      const { reference } = await online(form(ana));
      expect(await refusalOf(online(form(ana)))).toMatchObject({
        code: 'already-requested',
        detail: expect.stringContaining(reference),
      });
    }
  });

  test('during “Renew all”, a reset and an amendment go ahead, and a replacement takes over that user’s share', async () => {
    const batch = await halfRenewed();
    await open(batch, 'book-pickup', { userId: ben.id });
    await online(passwordReset(ben));
    await online(amendment(ben, [], ['holdings.view']));
    expect((await read(batch)).tasks).toHaveLength(1);

    const { reference } = await online(replacement(ben, 'damaged'));
    expect(await waitFor(batch, 'issue', { userId: ben.id })).toEqual({
      stopped: { outcome: 'overtaken', reason: `${reference} (Token replacement) takes its place.` },
    });
    expect(await waitFor(batch, 'hand-over', { userId: ana.id })).toHaveProperty('task');
  });

  test('a report of loss marks that user’s share of a renewal at once', async () => {
    const batch = await online(renewal(ana, ben));
    await report(ana, 'lost');
    expect((await read(batch)).users).toMatchObject([{ status: 'overtaken' }, { status: 'open' }]);
  });

  test('a token that is reported compromised, and then lost, is replaced', async () => {
    const compromised = await report(ana, 'compromised');
    const lost = await report(ana, 'lost');
    expect(lost.kind).toBe('token-replacement');
    expect(await waitFor(compromised, 'evaluate')).toMatchObject({ stopped: { outcome: 'overtaken' } });
    expect((await refusalOf(report(ana, 'shared'))).detail).toContain(lost.reference);
  });

  test('a removal waits for no ordinary request, and holds up a later one for a certificate', async () => {
    await online(renewal(ana));
    await online(revocation('resigned', ana, ben));
    expect(await refusalOf(online(renewal(ben)))).toMatchObject({
      code: 'already-requested',
      errors: [{ field: 'content.userIds.0' }],
    });
    expect((await report(ben, 'resigned')).urgent).toBe(true);
  });

  test('a form is told which users are claimed, but not of a claim that would not hold it up', async () => {
    const { id: requestId, reference, users } = await online(enrolment('Cora'));
    ana.certificate.state = 'expired';
    await online(revocation('expired', ana));
    expect(await as(bank.admin, api.listClaimedUsers, { participantId: bank.id })).toEqual({
      items: [{ userId: users[0].userId, requestId, reference, aims: ['enrol'], mayReplace: false }],
    });
  });
});

describe('overtaking', () => {
  /** Which of these requests a workflow is told to stop. */
  async function stoppedAmong(requests, by, cause = {}) {
    for (const request of Object.values(requests)) await open(request, 'endorse');
    const stopped = (await overtake(by, cause)).map(({ workflowId }) => workflowId);
    return Object.keys(requests).filter((name) => stopped.includes(`request/${requests[name].id}`));
  }

  test('a revocation stops its user’s share of a batch and frees that user, and the other shares go on', async () => {
    const batch = await halfRenewed();
    const taskId = await open(batch, 'hand-over', { userId: ana.id });
    const closing = { outcome: 'overtaken', reason, userStays: true };
    expect(await overtake({ userId: ana.id, ground: 'compromised' })).toEqual([
      { workflowId: `request/${batch.id}/${ana.id}`, taskId, closing },
    ]);
    expect(await waitFor(batch, 'hand-over', { userId: ana.id })).toEqual({ stopped: closing });
    expect(await waitFor(batch, 'book-pickup', { userId: ben.id })).toHaveProperty('task');
    expect((await online(renewal(ana))).status).toBe('open');
  });

  test('a replacement goes on when BTr’s own revocation of the lost token is carried out at the same moment', async () => {
    const replacing = await record(bank, replacement(ana, 'lost'));
    const taskId = await open(replacing, 'revoke', { userId: ana.id });
    await service.perform(activities.reserveTask, { taskId, personId: btr.issuer.id });
    await overtake({ userId: ana.id, ground: 'lost' });
    expect(await service.perform(activities.releaseTask, { taskId })).toBeNull();
  });

  test('a change of several users’ details goes on without one who leaves', async () => {
    const change = await online(
      details({ users: [ana, ben].map(({ id }) => ({ userId: id, middleName: 'Bago' })) }),
    );
    expect(await stoppedAmong({ change }, { userId: ana.id, ground: 'resigned' })).toEqual([]);
    expect((await read(change)).users).toMatchObject([{ status: 'overtaken' }, { status: 'open' }]);
  });

  test.each([
    ['resigned', ['reset', 'losingFunction', 'leaving', 'expiry']],
    ['lost', ['expiry']],
    ['renewed', ['expiry']],
  ])('a certificate that ends as %s stops these requests about its user: %j', async (ground, expected) => {
    ana.certificate.state = 'expired';
    const requests = {
      reset: await online(passwordReset(ana)),
      losingFunction: await online(amendment(ana, [], ['holdings.view'])),
      leaving: await online(revocation('transferred', ana)),
      expiry: await online(revocation('expired', ana)),
      aboutAnother: await online(passwordReset(ben)),
    };
    expect(await stoppedAmong(requests, { userId: ana.id, ground })).toEqual(expected);
  });

  test.each([
    ['suspended', ['suspending']],
    ['terminated', ['enrolling', 'renaming', 'reported', 'suspending']],
  ])('a participant that is now %s has these requests stopped: %j', async (status, expected) => {
    const requests = {
      enrolling: await online(enrolment('Cora')),
      renaming: await online(details({ name: 'Bangko Bago' })),
      reported: await report(ana, 'lost'),
      leaving: await online(revocation('resigned', ben)),
      suspending: await online(forms.statusChange('suspension')),
      cause: await online(forms.statusChange('termination')),
      elsewhere: await submit(neighbours.addBank().admin, enrolment('Dan')),
    };
    expect(await stoppedAmong(requests, { status }, { requestId: requests.cause.id })).toEqual(expected);
  });

  test('a request that was filed just as its participant was terminated stops at its first task', async () => {
    const request = await online(amendment(ana));
    bank.status = 'terminated';
    expect(await waitFor(request, 'approve')).toEqual({
      stopped: { outcome: 'overtaken', reason: 'The participant is now terminated.' },
    });
  });
});

describe('a suspension', () => {
  const changeStatus = (status) => overtake({ status: (bank.status = status) });
  const expiryOf = async (taskId) =>
    new Date(
      (await service.perform(activities.readTimers, { taskId, now: service.now.getTime() })).expiresAt,
    );

  test('B.4.5.3 a hand-over waits out a suspension, however long, and then has its whole time again', async () => {
    const [batch, issuedAt] = [await halfRenewed(), service.now.getTime()];
    const taskId = await open(batch, 'hand-over', { userId: ana.id, issuedAt });
    const handOver = () => as(btr.issuer, api.handOver, { taskId, ...forms.handOverKit });
    const inbox = async () => (await as(btr.issuer, api.listTasks, { search: batch.reference })).total;
    expect(await changeStatus('suspended')).toEqual([]);
    expect(await refused(handOver())).toBe('participant-status B.4.5.1.3.2');
    expect([await inbox(), (await read(batch)).tasks[0].whyNot]).toEqual([
      0,
      `This waits until ${bank.name} is reinstated.`,
    ]);

    service.now = addDays(service.now, 90);
    expect(await expiryOf(taskId)).toEqual(addDays(service.now, 1));
    await changeStatus('active');
    expect([await inbox(), await expiryOf(taskId)]).toEqual([1, addDays(service.now, 30)]);
    await handOver();
    // A missed pickup is booked again in a new task, which must not count from the issue.
    expect(await expiryOf(await open(batch, 'book-pickup', { userId: ana.id, issuedAt }))).toEqual(
      addDays(service.now, 30),
    );
  });

  test('a task that opens during it is announced when the participant is reinstated, and not before', async () => {
    const request = await record(bank, amendment(ana));
    await changeStatus('suspended');
    const taskId = await open(request, 'endorse');
    expect(await eventsOf(request, 'task.opened')).toEqual([]);
    await changeStatus('active');
    expect(await eventsOf(request, 'task.opened')).toMatchObject([{ details: { taskId } }]);
  });

  test('a task that opens during it is paused, unless it takes access away', async () => {
    const [adding, removing] = [
      await record(bank, amendment(ana)),
      await record(bank, amendment(ben, [], ['holdings.view'])),
    ];
    await changeStatus('suspended');
    const endorse = async (request) =>
      as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
    expect(await refused(endorse(adding))).toBe('participant-status C.3');
    expect((await endorse(removing)).tasks).toEqual([]);
  });
});
