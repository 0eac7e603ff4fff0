import { beforeAll, expect, test } from '@jest/globals';
import { allChecksPass, madeUp, sampleScan } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import {
  details,
  enrolment,
  newSigningRequest,
  outcomesOf,
  paperworkOf,
  passwordReset,
  reason,
  refused,
  reissue,
  revocation,
  traders,
} from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, enrolled, zenaida, seat;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, liveCertificatesOf, reach, withdraw } = paperworkOf(() => office);

const forTreasury = async (content) =>
  (await office.holder('system-administrator')).call(api.submitRequest, { content });

// Her name comes last on file, so the office turns to her only when a test does.
beforeAll(async () => {
  bank = await onboardBank(office);
  const roles = ['user-administrator', 'approving-officer', 'system-administrator'];
  enrolled = await office.carry(await forTreasury(enrolment(madeUp('Zenaida/Yap/Zulueta', roles))));
  [zenaida] = enrolled.users;
  seat = await office.seatOf(zenaida);
});

const issue = async (taskId) => {
  const [[tokenSerial], csr] = [await office.stock(seat), await newSigningRequest()];
  return () => seat.call(api.issue, { taskId, tokenSerial, csr });
};

test('an officer is enrolled by request, by four other officers, and logs in as a user does', async () => {
  expect(enrolled).toMatchObject({ status: 'completed', channel: 'treasury', participantId: treasuryId });
  const actors = enrolled.timeline.filter(({ type }) => /^request\.(submitted|decided)/.test(type));
  expect(new Set(actors.map(({ actor }) => actor.id)).size).toBe(4);
  expect((await seat.call(api.getSession, {})).user.username).toMatch(/^btrtzyz\d\d$/);
});

test('C.1 BTr has no participant’s roles, and cannot be suspended', async () => {
  expect(await refused(forTreasury(enrolment(...traders('Ana'))))).toBe('invalid-input C.1');
  expect(await refused(forTreasury({ kind: 'participant-suspension', reason }))).toBe(
    'participant-status C.3',
  );
});

test('C.1.1 an officer who records a request cannot endorse it, and the attempt is audited', async () => {
  const request = await seat.call(api.submitRequest, {
    participantId: bank.id,
    content: enrolment(...traders('Ana')),
    attachmentIds: [(await seat.call(api.uploadAttachment, sampleScan())).id],
    paper: { signedBy: 'Ramon Tolentino', checks: allChecksPass },
  });
  const [task] = request.tasks;
  expect(task).toMatchObject({ step: 'endorse', actions: [], whyNot: expect.stringContaining('already') });
  expect((await seat.call(api.listTasks, { search: request.reference })).items).toEqual([]);
  expect(await refused(seat.call(api.endorse, { taskId: task.id }))).toBe('same-person C.1.1');

  await eventually(async () => {
    const { items } = await ask(api.listAuditEntries, { actorId: zenaida.userId, type: 'access.refused' });
    expect(items).toMatchObject([{ details: { code: 'same-person', parameters: { taskId: task.id } } }]);
  });
  await withdraw(request);
});

test('C.1.1 the officer who endorses a request neither creates its password nor issues it', async () => {
  const request = await office.record(bank.id, enrolment(...traders('Ben')));
  await seat.call(api.endorse, { taskId: request.tasks[0].id });
  const { taskId } = await reach(request, 'application-password');
  expect(await refused(seat.call(api.createApplicationPassword, { taskId }))).toBe('same-person C.1.1');
  expect(await refused((await issue((await reach(request, 'issue')).taskId))())).toBe('same-person C.1.1');
  await withdraw(request);
});

/** A batch in which one user waits for a password while the other waits for a certificate. */
async function staggeredBatch(...names) {
  const request = await office.record(bank.id, enrolment(...traders(...names)));
  const { task, seat: colleague } = await reach(request, 'application-password');
  await office.take(task, colleague);
  const { tasks } = await office.settled(request.id);
  const at = (wanted) => tasks.find(({ step }) => step === wanted).id;
  const createPassword = () =>
    seat.call(api.createApplicationPassword, { taskId: at('application-password') });
  return { request, createPassword, issueCertificate: await issue(at('issue')) };
}

test('C.1.1 an officer with one duty in a batch is barred from its other users’ open tasks', async () => {
  const { request, createPassword, issueCertificate } = await staggeredBatch('Cora', 'Dan');
  await createPassword();
  expect((await seat.call(api.listTasks, { search: request.reference })).items).toEqual([]);
  expect(await refused(issueCertificate())).toBe('same-person C.1.1');
  await withdraw(request);
});

test('C.1.1 an officer cannot take two duties in a batch by taking them at once', async () => {
  const { createPassword, issueCertificate } = await staggeredBatch('Elena', 'Fidel');
  expect((await outcomesOf([createPassword(), issueCertificate()])).sort()).toEqual(['done', 'same-person']);
});

test('B.3.1 no officer learns both of a user’s passwords, even over two requests', async () => {
  const user = bank.signatory;
  await office.take(
    (await reach(await office.record(bank.id, passwordReset(user)), 'application-password')).task,
    seat,
  );
  const request = await office.record(bank.id, reissue(user, 'both-locked'));
  const { task } = await reach(request, 'issue');
  expect(await refused((await issue(task.id))())).toBe('both-passwords B.3.1');
  await office.carry(request);

  const other = bank.admin;
  const reissued = await office.record(bank.id, reissue(other, 'both-locked'));
  await office.take((await reach(reissued, 'issue')).task, seat);
  await office.carry(reissued);
  const { taskId } = await reach(await office.record(bank.id, passwordReset(other)), 'application-password');
  expect(await refused(seat.call(api.createApplicationPassword, { taskId }))).toBe('both-passwords B.3.1');
});

test('C.1.1 an officer may prepare a request about herself, and do nothing more on it', async () => {
  const content = passwordReset(zenaida);
  const paper = { signedBy: 'The Treasurer', checks: allChecksPass };
  const attachmentIds = [(await seat.call(api.uploadAttachment, sampleScan())).id];
  expect(await refused(seat.call(api.submitRequest, { content, paper, attachmentIds }))).toBe(
    'own-request C.1.1',
  );

  const { id: requestId, tasks } = await seat.call(api.submitRequest, { content });
  expect(await refused(seat.call(api.evaluate, { taskId: tasks[0].id, checks: allChecksPass }))).toBe(
    'own-request C.1.1',
  );
  await seat.call(api.withdrawRequest, { requestId, reason });
});

test('C.1 the last holder of a BTr role is neither removed nor given another role', async () => {
  const { items } = await ask(api.listUsers, { role: 'auditor', status: 'active' });
  const auditors = items.map(({ id }) => ({ userId: id }));
  const users = auditors.map((auditor) => ({ ...auditor, roles: ['approving-officer'] }));
  expect(await refused(forTreasury(revocation('resigned', ...auditors)))).toBe('last-holder C.1');
  expect(await refused(forTreasury(details({ users })))).toBe('last-holder C.1');
});

test('an officer is removed by a request that she can neither withdraw nor carry out', async () => {
  const request = await forTreasury(revocation('transferred', zenaida));
  const { taskId } = await reach(request, 'revoke');
  expect(await refused(seat.call(api.withdrawRequest, { requestId: request.id, reason }))).toBe(
    'own-request C.1.1',
  );
  expect(await refused(seat.call(api.revoke, { taskId }))).toBe('own-request C.1.1');

  await office.carry(request);
  expect((await userOf(zenaida)).status).toBe('removed');
  expect(await liveCertificatesOf(zenaida)).toEqual([]);
  expect(await refused(seat.call(api.listTasks, {}))).toBe('token-revoked B.4.5.2');
});
