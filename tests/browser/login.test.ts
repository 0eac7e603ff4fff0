import { beforeAll, expect, test } from '@jest/globals';
import { details, enrolment, paperworkOf, revocation, traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { choosePassword, typeLogin, unlock } from './support/steps';

const stage = useStage();
const { complete } = paperworkOf(() => stage.office);
const onFile = ({ username }) => stage.office.people.find(username);

let bank;
beforeAll(async () => {
  bank = await stage.newBank(traders('Ana', 'Bea', 'Cai'));
  await Promise.all(bank.users.map((user) => stage.office.seatOf(user)));
});

async function expectRefusal(tab, title, remedy) {
  const alert = tab.page.getByRole('alert').filter({ hasText: title });
  expect(await alert.innerText()).toMatch(new RegExp(`\\(Policy [A-C][.\\d]+\\)\\s+${remedy}`));
  expect(await tab.field('Application password').count()).toBe(0);
}

test('A.2.1 the login page says that there is no e-token', async () => {
  const tab = await stage.visit();
  await tab.open('/tasks');
  await expectRefusal(tab, 'No e-token', 'Insert your e-token');
  await tab.inspect('login without a token');
  await tab.follow('Choose an e-token at the workstation');
  await tab.seeHeading('Choose who you are');
});

test('B.4.3.4 the login page says that a certificate has expired', async () => {
  const tab = await stage.visit();
  await tab.logIn(stage.named('Ismael'));
  await expectRefusal(tab, 'Certificate expired', 'Ask your Participant Admin');
});

test('B.4.5.2 a revocation ends an open session, and the login page says why', async () => {
  const tab = await stage.as(bank.users[2]);
  await complete(bank, revocation('transferred', bank.users[2]));
  await tab.go('Calendar');
  await expectRefusal(tab, 'Certificate revoked', 'Ask your Participant Admin');
});

test('B.4.6.1.2 the login page says that a token has not been handed over', async () => {
  const { office } = stage;
  const { users } = await office.carry(await office.submit(bank.id, enrolment(...traders('Dan'))), {
    until: 'book-pickup',
  });
  const tab = await stage.visit();
  await tab.findToken(users[0].username);
  await tab.press(/^Log in as /);
  await choosePassword(tab, 'Bagong-susi-71');
  await expectRefusal(tab, 'E-token not yet handed over', 'Ask the System Administrator');
});

test('B.1.2 a wrong password is refused, and the right one opens the page that was asked for', async () => {
  const { username, password, tokenSerial, tokenPassword } = await onFile(bank.admin);
  const tab = await stage.visit();
  await unlock(tab, tokenSerial, 'Not-the-one-1');
  await tab.seeBeside('E-token password', '4 tries are left. (Policy B.3.2.1)');
  await unlock(tab, tokenSerial, tokenPassword);
  await tab.seeHeading('Log in');
  await tab.open('/users?role=signatory');
  await typeLogin(tab, username, 'Not-the-one-1');
  await tab.see('Wrong username or password');
  await tab.inspect('login');
  await typeLogin(tab, username, password);
  await tab.see('1 user');
});

test('in a sandbox, two clicks switch person', async () => {
  const tab = await stage.as(stage.auditor);
  await tab.follow('Switch person');
  await tab.press(`Log in as ${stage.issuer.name}`);
  await tab.see('System Administrator · Bureau of the Treasury');
});

test('an idle session warns, stays if asked, and otherwise ends', async () => {
  const tab = await stage.visit();
  const { clock } = tab.page;
  await clock.install();
  await tab.become(bank.users[1]);
  await tab.see('See holdings');
  await clock.fastForward('13:05');
  await tab.see('Are you still there?');
  await tab.confirm('Stay logged in');
  await clock.fastForward('13:05');
  await tab.see(/You will be logged out in \d+ seconds/);
  await tab.inspect('dialog Idle warning');
  await clock.fastForward('02:00');
  await tab.see('You were logged out because nothing happened for a while.');
  expect((await tab.page.request.get('/api/v1/session')).status()).toBe(401);
});

test('B.3.2.2.2 a Participant Admin resets a token’s password, and its user must replace it', async () => {
  const [ana] = bank.users;
  const { tokenSerial, adminPassword } = await onFile(ana);
  const label = 'Participant Admin password of this token';
  const tab = await stage.as(bank.admin);
  await tab.go('Users');
  await tab.follow(ana.name);
  await tab.press('Reset e-token password');
  await tab.fill({ [label]: 'Not-the-one-1' });
  await tab.press('Reset password');
  await tab.seeBeside(label, '14 tries are left.');
  await tab.fill({ [label]: adminPassword });
  await tab.press('Reset password');
  await tab.see('This is shown only once.');
  await tab.inspect('dialog Shown once');
  const [password] = await tab.writeDown('E-token password');

  await unlock(tab, tokenSerial, password);
  await choosePassword(tab, 'Bagong-susi-71');
  await tab.see(`This is the e-token of ${ana.name}`);
});

test('B.1.1 the gateway serves the console to a browser that holds the certificate itself', async () => {
  const { username, password, tokenSerial, tokenPassword } = await onFile(bank.users[1]);
  const { tls } = await stage.office.tokens.unlock(tokenSerial, tokenPassword);
  const origin = stage.endpoints.gateway;
  const tab = await stage.visit('desktop', {
    baseURL: origin,
    // The sandbox's root is in no browser's store.
    ignoreHTTPSErrors: true,
    clientCertificates: [{ origin, cert: Buffer.from(tls.cert), key: Buffer.from(tls.key) }],
  });
  await tab.open('/');
  await typeLogin(tab, username, password);
  await tab.press('Change e-token password');
  await choosePassword(tab, 'Bagong-susi-71', tokenPassword);
  await tab.see('Your e-token password is changed.');
  await tab.press('Change application password');
  await choosePassword(tab, 'Ibang-lihim-58', password);
  await tab.see('Your application password is changed.');
  await tab.press('Log out');
  await typeLogin(tab, username, 'Ibang-lihim-58');
  await tab.seeHeading('My account');
});

test('B.4.3.1 the login page says that this is the wrong workstation', async () => {
  const elsewhere = await stage.newBank();
  await complete(elsewhere, details({ workstations: ['192.0.2.10'] }));
  const tab = await stage.visit();
  await tab.logIn(elsewhere.admin);
  await expectRefusal(tab, 'Not an NRoSS workstation', 'Use a workstation that');
});

test('B.4.3.5 a new user who reports their own token is logged out at once', async () => {
  const { users } = await complete(bank, enrolment(...traders('Eva')));
  const { username, password, tokenSerial, tokenPassword } = await onFile(users[0]);
  const tab = await stage.visit();
  await unlock(tab, tokenSerial, tokenPassword);
  await choosePassword(tab, 'Bagong-susi-71');
  await typeLogin(tab, username, password);
  await tab.seeHeading('Choose a new password');
  await tab.fill({ 'New password': 'hello' });
  await tab.inspect('login new password');

  await choosePassword(tab, 'Ibang-lihim-58', password);
  await tab.go('Report a lost or compromised token');
  await tab.press('Block the e-token now');
  await expectRefusal(tab, 'E-token reported', 'It stays blocked until BTr revokes');
});
