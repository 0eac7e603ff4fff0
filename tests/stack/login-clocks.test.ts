import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refusalOf } from '../support/sandbox';
import { minutesAfter, startSkippingStack } from '../support/skipping-stack';

// Apart from the other clocks, whose people keep one password through all the years that they skip.
let stack, office;

beforeAll(async () => {
  stack = await startSkippingStack(22_750, {});
  ({ office } = stack);
});
afterAll(() => stack?.stop());

const wait = (minutes) => stack.skipTo(minutesAfter(stack.now(), minutes), { keepSeats: true });
const passwordOf = async ({ username }) => (await office.people.find(username)).password;

test('a session ends after 15 idle minutes, and background calls do not keep it', async () => {
  const seat = await office.holder('auditor');
  async function statusAfter(minutes, headers) {
    await wait(minutes);
    return (await seat.send({ method: 'GET', path: '/api/v1/session', headers })).status;
  }
  const background = { 'x-nross-background': '1' };
  expect([await statusAfter(14), await statusAfter(14)]).toEqual([200, 200]);
  expect([await statusAfter(14, background), await statusAfter(2, background)]).toEqual([200, 401]);
  expect(await statusAfter(1)).toBe(401);
});

test('a session ends after 12 hours, however busy it is', async () => {
  await office.dismiss();
  const seat = await office.holder('auditor');
  for (let minutes = 14; minutes < 720; minutes += 14) {
    await wait(14);
    await seat.call(api.getSession, {});
  }
  await wait(7);
  expect((await refusalOf(seat.call(api.getSession, {}))).code).toBe('not-logged-in');
});

test('B.3.2 an application password expires after 30 days, and then allows only its replacement', async () => {
  const seat = await office.holder('user-administrator');
  const [first, second] = ['Bagong-Umaga-47', 'Ibang-Gabi-58'];
  await seat.changePassword({ currentPassword: await passwordOf(seat), newPassword: first });
  const work = () => seat.call(api.listTasks, {});

  await wait(30 * 24 * 60 - 5);
  await seat.logIn(seat.username, first);
  await work();
  await wait(5);
  expect(await refusalOf(work())).toMatchObject({ code: 'password-change-required', clause: 'B.3.2' });

  expect((await seat.logIn(seat.username, first)).user.password.state).toBe('expired');
  expect((await refusalOf(work())).code).toBe('password-change-required');
  await seat.changePassword({ currentPassword: first, newPassword: second });
  await work();
});

test('B.3.2.1 time clears neither failed logins nor a lock', async () => {
  const seat = await office.holder('system-administrator');
  const guess = async (text) => (await refusalOf(seat.logIn(seat.username, text))).code;
  for (let failures = 0; failures < 4; failures++) expect(await guess('Maling-Hula-1')).toBe('login-failed');

  await stack.skipTo(addDays(stack.now(), 7), { keepSeats: true });
  expect(await guess('Maling-Hula-1')).toBe('account-locked');
  await stack.skipTo(addDays(stack.now(), 365), { keepSeats: true });
  expect(await guess(await passwordOf(seat))).toBe('account-locked');
});
