import { beforeEach, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { faults, refused } from '@nross/testing';
import {
  amendment,
  checks,
  enrolment,
  newUser,
  reissue,
  renewal,
  replacement,
  revocation,
} from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, open, close, read } = useRequests();

let bank, ana;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana', ['user'], 20);
});
const order = { tokenSerial: 'T-1000', csr: 'Made up' };

async function approved(content) {
  const request = await submit(bank.admin, content);
  await as(bank.signatory, api.approve, { taskId: await open(request, 'approve') });
  return request;
}

/** Fails each check in turn, online and on paper, and then passes them all. */
async function expectThreeChecks(content) {
  const request = await approved(content);
  const taskId = await open(request, 'evaluate');
  for (const check of ['information', 'approvingAuthorities', 'participantStatus']) {
    const failed = { ...checks, [check]: false };
    expect(await faults(as(btr.evaluator, api.evaluate, { taskId, checks: failed }))).toEqual([
      expect.stringContaining(`checks.${check}`),
    ]);
    const form = { participantId: bank.id, content, paper: { signedBy: 'Ramon Tolentino', checks: failed } };
    expect(await faults(as(btr.evaluator, api.submitRequest, form))).toEqual([
      expect.stringContaining(`paper.checks.${check}`),
    ]);
  }
  expect((await read(request)).tasks).toMatchObject([{ step: 'evaluate' }]);
  expect((await as(btr.evaluator, api.evaluate, { taskId, checks })).tasks).toEqual([]);
  await close(request, 'rejected');
}

test('B.4.5.1.3.1 a renewal is evaluated only with all three checks', async () => {
  await expectThreeChecks(renewal(ana));
});

test('B.4.5.1.4.3 a replacement and a reissue are evaluated only with all three checks', async () => {
  await expectThreeChecks(replacement(ana, 'damaged'));
  await expectThreeChecks(reissue(ana, 'compromised'));
});

test('B.4.5.2.4 a revocation is evaluated only with all three checks', async () => {
  await expectThreeChecks(revocation('resigned', ana));
});

async function become(status) {
  bank.status = status;
  const reason = `The participant is now ${status}.`;
  await service.perform(activities.markOvertaken, { participantId: bank.id, by: { status }, reason });
}

/** Takes one request to its issue, suspending its bank before each of the three moments. Returns the refusals. */
async function suspendedThrice(content) {
  const refusals = [];
  async function twice(act) {
    await become('suspended');
    refusals.push(await refused(act()));
    await become('active');
    return act();
  }
  const request = await twice(() => submit(bank.admin, content));
  await as(bank.signatory, api.approve, { taskId: await open(request, 'approve') });
  const evaluation = { taskId: await open(request, 'evaluate'), checks };
  await twice(() => as(btr.evaluator, api.evaluate, evaluation));
  await as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
  const issue = { taskId: await open(request, 'issue', { userId: ana.id }), ...order };
  expect((await twice(() => as(btr.issuer, api.issue, issue))).issued.tokenSerial).toBe(order.tokenSerial);
  await close(request, 'completed');
  return refusals;
}

test('B.4.5.1.3.2 a suspension stops one renewal at submission, at evaluation and at issue', async () => {
  expect(await suspendedThrice(renewal(ana))).toEqual(Array(3).fill('participant-status B.4.5.1.3.2'));
});

test('B.4.5.1.4.4 a suspension stops one replacement or reissue at submission, at evaluation and at issue', async () => {
  for (const content of [replacement(ana, 'damaged'), reissue(ana, 'both-locked')])
    expect(await suspendedThrice(content)).toEqual(Array(3).fill('participant-status B.4.5.1.4.4'));
});

test('B.4.4.1 the System Administrator alone issues, renews and revokes', async () => {
  for (const [content, step, details] of [
    [enrolment('Ben'), 'issue', order],
    [renewal(ana), 'issue', order],
    [revocation('resigned', ana), 'revoke', {}],
  ]) {
    const request = await record(bank, content);
    const input = { taskId: await open(request, step, { userId: request.users[0].userId }), ...details };
    for (const other of [bank.admin, bank.signatory, btr.evaluator, btr.endorser, btr.auditor])
      expect(await refused(as(other, api[step], input))).toMatch(/^wrong-role/);
    await as(btr.issuer, api[step], input);
    expect((await read(request)).tasks).toEqual([]);
  }
});

test('B.4.6.1.3 damage is reported to the User Administrator, naming the token', async () => {
  const request = await approved(replacement(ana, 'damaged'));
  await open(request, 'evaluate');
  expect((await as(btr.evaluator, api.listTasks, { search: request.reference })).items).toMatchObject([
    { kind: 'token-replacement', about: ana.name, step: 'evaluate' },
  ]);
  expect((await as(btr.evaluator, api.getRequest, { requestId: request.id })).changes).toMatchObject([
    {
      before: expect.stringContaining(ana.certificate.tokenSerial),
      after: expect.stringContaining('damaged'),
    },
  ]);
});

test('C.1.2.1 the Participant Admin assigns a profile by enrolment or amendment, within the group’s', async () => {
  for (const assigning of [
    (functions) => enrolment(newUser('Ben', ['user'], functions)),
    (add) => amendment(ana, add),
  ]) {
    const content = assigning(['trade.report']);
    expect(await refused(submit(bank.signatory, content))).toBe('wrong-role C.1.2');
    expect(await refused(submit(bank.admin, assigning(['vault.open'])))).toBe('beyond-group C.5');
    const { id: requestId, kind } = await submit(bank.admin, content);
    expect((await service.perform(activities.readDossier, { requestId, kind })).content).toEqual(content);
  }
});
