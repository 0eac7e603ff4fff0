import { beforeAll, expect, test } from '@jest/globals';
import { rename } from 'node:fs/promises';
import { traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { choosePassword, typeLogin, unlock } from './support/steps';

// A software token at the workstation. tests/desk has a PKCS#11 token in the browser itself.
const stage = useStage();
const onFile = ({ username }) => stage.office.people.find(username);
const statusOf = async (tab) => (await tab.page.request.get('/api/v1/session')).status();
const logInAgain = async (tab, { username, password }) =>
  (await (await tab.page.request.post('/api/v1/session', { data: { username, password } })).json()).code;

let bank;
beforeAll(async () => {
  bank = await stage.newBank(traders('Ana', 'Bea', 'Cai', 'Dan', 'Eva'));
  await Promise.all(bank.users.map((user) => stage.office.seatOf(user)));
});

async function pull({ tokenSerial }) {
  const file = stage.office.stage.folder.file(`tokens/${tokenSerial}.token`);
  await rename(file, `${file}.pulled`);
  return () => rename(`${file}.pulled`, file);
}

async function lock({ tokenSerial }) {
  for (let tries = 0; tries < 5; tries++)
    await expect(stage.office.tokens.unlock(tokenSerial, 'Not-the-one-1')).rejects.toThrow();
}

test.each([
  ['pulled', 0, pull],
  ['locked', 1, lock],
  ['reset', 2, (one) => stage.office.tokens.resetPassword(one.tokenSerial, one.adminPassword)],
  [
    'given a new password elsewhere',
    3,
    (one) => stage.office.tokens.changePassword(one.tokenSerial, one.tokenPassword, 'Bagong-susi-71'),
  ],
])('B.4.1 a software token that is %s serves no further call or login', async (_, index, befall) => {
  const person = await onFile(bank.users[index]);
  const tab = await stage.as(person);
  expect(await statusOf(tab)).toBe(200);
  const undo = await befall(person);

  expect(await logInAgain(tab, person)).toBe('token-missing');
  if (typeof undo === 'function') await undo();
  expect(await statusOf(tab)).toBe(401);
  await tab.open('/calendar');
  await tab.see('Insert your e-token, and unlock it at the workstation.');
});

test('B.4.1 changing its password in the console keeps a software token unlocked, and logging out puts it away', async () => {
  const person = await onFile(bank.users[4]);
  const tab = await stage.as(person);
  await tab.press('Change e-token password');
  await choosePassword(tab, 'Bagong-susi-71', person.tokenPassword);
  await tab.see('Your e-token password is changed.');
  expect(await statusOf(tab)).toBe(200);

  await tab.press('Log out');
  await tab.seeHeading('Choose who you are');
  expect(await logInAgain(tab, person)).toBe('token-missing');
  await unlock(tab, person.tokenSerial, 'Bagong-susi-71');
  await typeLogin(tab, person.username, person.password);
  await tab.seeHeading('My account');
});

test('B.4.1 a log-out that is answered with 503 puts the token away all the same, and the page says so', async () => {
  const person = await onFile(bank.admin);
  const tab = await stage.as(person);
  const json = { status: 503, code: 'unavailable', detail: 'The identity service does not answer.' };
  await tab.page.route('**/api/v1/session', (route) =>
    route.request().method() === 'DELETE' ? route.fulfill({ status: 503, json }) : route.fallback(),
  );
  await tab.press('Log out');
  await tab.see('NRoSS did not confirm that you are logged out');
  await tab.see(json.detail);
  await tab.see('Your e-token has been put away all the same');
  await tab.inspect('log-out unconfirmed');
  expect(await logInAgain(tab, person)).toBe('token-missing');
});
