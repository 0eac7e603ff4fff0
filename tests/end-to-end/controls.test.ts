import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { madeUp } from '@nross/sandbox';
import {
  details,
  enrolment,
  paperworkOf,
  passwordReset,
  reason,
  refused,
  revocation,
  traders,
} from '../support/paperwork';
import { onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';

let office, bank, twin;
useSharedOffice((shared) => (office = shared));
const { userOf, reach } = paperworkOf(() => office);

beforeAll(async () => {
  bank = await onboardBank(office, traders('Ana'));
});

test('C.1.1 a Participant Admin who is enrolled again as signatory cannot approve her own requests', async () => {
  const { givenName, familyName, username } = await userOf(bank.admin);
  const again = { ...madeUp(`${givenName}//${familyName}`, ['signatory']), email: 'again@sandbox.example' };
  const enrolling = await office.submit(bank.id, enrolment(again));
  const { seat: evaluator } = await reach(enrolling, 'evaluate');
  const { warnings, users } = await evaluator.call(api.getRequest, { requestId: enrolling.id });
  expect(warnings).toEqual([expect.stringContaining(username)]);
  await evaluator.call(api.confirmSamePerson, { userId: users[0].userId, otherUserId: bank.admin.userId });
  [twin] = (await office.carry(await office.read(enrolling.id))).users;

  const { tasks } = await office.submit(bank.id, passwordReset(bank.users[0]));
  const approve = async () => (await office.seatOf(twin)).call(api.approve, { taskId: tasks[0].id });
  expect(await refused(approve())).toBe('same-person C.1.1');

  await (await office.holder('approving-officer')).call(api.separateAccount, { userId: twin.userId, reason });
  expect((await approve()).tasks).toMatchObject([{ step: 'evaluate' }]);
});

test('B.4.3.6 the endorser of a demotion is refused once the other signatory has resigned, and can reject it', async () => {
  const demotion = details({ users: [{ userId: bank.signatory.userId, roles: ['user'] }] });
  const { taskId, seat } = await reach(await office.record(bank.id, demotion), 'endorse');
  await office.carry(await office.record(bank.id, revocation('resigned', twin)));

  expect((await refusalOf(seat.call(api.endorse, { taskId }))).detail).toBe('This would leave no Signatory.');
  expect((await seat.call(api.reject, { taskId, reason })).status).toBe('rejected');
  expect((await userOf(bank.signatory)).roles).toContain('signatory');
});
