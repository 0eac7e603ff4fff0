import { beforeAll, expect, test } from '@jest/globals';
import { allChecksPass, madeUp, sampleScan } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import {
  enrolment,
  newSigningRequest,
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
