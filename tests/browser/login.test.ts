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

async function expectRefusal(visitor, title, remedy) {
  const alert = visitor.page.getByRole('alert').filter({ hasText: title });
  expect(await alert.innerText()).toMatch(new RegExp(`\\(Policy [A-C][.\\d]+\\)\\s+${remedy}`));
  expect(await visitor.field('Application password').count()).toBe(0);
}

test('A.2.1 the login page says that there is no e-token', async () => {
  const visitor = await stage.visit();
  await visitor.open('/tasks');
  await expectRefusal(visitor, 'No e-token', 'Insert your e-token');
  await visitor.inspect('login without a token');
  await visitor.follow('Choose an e-token at the workstation');
  await visitor.seeHeading('Choose who you are');
});

test('B.4.3.4 the login page says that a certificate has expired', async () => {
  const visitor = await stage.visit();
  await visitor.logIn(stage.named('Ismael'));
  await expectRefusal(visitor, 'Certificate expired', 'Ask your Participant Admin');
});

test('B.4.5.2 a revocation ends an open session, and the login page says why', async () => {
  const visitor = await stage.as(bank.users[2]);
  await complete(bank, revocation('transferred', bank.users[2]));
  await visitor.go('Calendar');
  await expectRefusal(visitor, 'Certificate revoked', 'Ask your Participant Admin');
});

test('B.4.6.1.2 the login page says that a token has not been handed over', async () => {
  const { office } = stage;
  const { users } = await office.carry(await office.submit(bank.id, enrolment(...traders('Dan'))), {
    until: 'book-pickup',
  });
  const visitor = await stage.visit();
  await visitor.findToken(users[0].username);
  await visitor.press(/^Log in as /);
  await choosePassword(visitor, 'Bagong-susi-71');
  await expectRefusal(visitor, 'E-token not yet handed over', 'Ask the System Administrator');
});

test('B.1.2 a wrong password is refused, and the right one opens the page that was asked for', async () => {
  const { username, password, tokenSerial, tokenPassword } = await onFile(bank.admin);
  const visitor = await stage.visit();
  await unlock(visitor, tokenSerial, 'Not-the-one-1');
  await visitor.seeBeside('E-token password', '4 tries are left. (Policy B.3.2.1)');
  await unlock(visitor, tokenSerial, tokenPassword);
  await visitor.seeHeading('Log in');
  await visitor.open('/users?role=signatory');
  await typeLogin(visitor, username, 'Not-the-one-1');
  await visitor.see('Wrong username or password');
  await visitor.inspect('login');
  await typeLogin(visitor, username, password);
  await visitor.see('1 user');
});

test('in a sandbox, two clicks switch person', async () => {
  const visitor = await stage.as(stage.auditor);
  await visitor.follow('Switch person');
  await visitor.press(`Log in as ${stage.issuer.name}`);
  await visitor.see('System Administrator · Bureau of the Treasury');
});

test('an idle session warns, stays if asked, and otherwise ends', async () => {
  const visitor = await stage.visit();
  const { clock } = visitor.page;
  await clock.install();
  await visitor.become(bank.users[1]);
  await visitor.see('See holdings');
  await clock.fastForward('13:05');
  await visitor.see('Are you still there?');
  await visitor.confirm('Stay logged in');
  await clock.fastForward('13:05');
  await visitor.see(/You will be logged out in \d+ seconds/);
  await visitor.inspect('dialog Idle warning');
  await clock.fastForward('02:00');
  await visitor.see('You were logged out because nothing happened for a while.');
  expect((await visitor.page.request.get('/api/v1/session')).status()).toBe(401);
});

test('B.3.2.2.2 a Participant Admin resets a token’s password, and its user must replace it', async () => {
  const [ana] = bank.users;
  const { tokenSerial, adminPassword } = await onFile(ana);
  const label = 'Participant Admin password of this token';
  const visitor = await stage.as(bank.admin);
  await visitor.go('Users');
  await visitor.follow(ana.name);
  await visitor.press('Reset e-token password');
  await visitor.fill({ [label]: 'Not-the-one-1' });
  await visitor.press('Reset password');
  await visitor.seeBeside(label, '14 tries are left.');
  await visitor.fill({ [label]: adminPassword });
  await visitor.press('Reset password');
  await visitor.see('This is shown only once.');
  await visitor.inspect('dialog Shown once');
  const [password] = await visitor.writeDown('E-token password');

  await unlock(visitor, tokenSerial, password);
  await choosePassword(visitor, 'Bagong-susi-71');
  await visitor.see(`This is the e-token of ${ana.name}`);
});

test('B.1.1 the gateway serves the console to a browser that holds the certificate itself', async () => {
  const { username, password, tokenSerial, tokenPassword } = await onFile(bank.users[1]);
  const { tls } = await stage.office.tokens.unlock(tokenSerial, tokenPassword);
  const origin = stage.endpoints.gateway;
  const visitor = await stage.visit('desktop', {
    baseURL: origin,
    // The sandbox's root is in no browser's store.
    ignoreHTTPSErrors: true,
    clientCertificates: [{ origin, cert: Buffer.from(tls.cert), key: Buffer.from(tls.key) }],
  });
  await visitor.open('/');
  await typeLogin(visitor, username, password);
  await visitor.press('Change e-token password');
  await choosePassword(visitor, 'Bagong-susi-71', tokenPassword);
  await visitor.see('Your e-token password is changed.');
  await visitor.press('Change application password');
  await choosePassword(visitor, 'Ibang-lihim-58', password);
  await visitor.see('Your application password is changed.');
  await visitor.press('Log out');
  await typeLogin(visitor, username, 'Ibang-lihim-58');
  await visitor.seeHeading('My account');
});

test('B.4.3.1 the login page says that this is the wrong workstation', async () => {
  const elsewhere = await stage.newBank();
  await complete(elsewhere, details({ workstations: ['192.0.2.10'] }));
  const visitor = await stage.visit();
  await visitor.logIn(elsewhere.admin);
  await expectRefusal(visitor, 'Not an NRoSS workstation', 'Use a workstation that');
});

test('B.4.3.5 a new user who reports their own token is logged out at once', async () => {
  const { users } = await complete(bank, enrolment(...traders('Eva')));
  const { username, password, tokenSerial, tokenPassword } = await onFile(users[0]);
  const visitor = await stage.visit();
  await unlock(visitor, tokenSerial, tokenPassword);
  await choosePassword(visitor, 'Bagong-susi-71');
  await typeLogin(visitor, username, password);
  await visitor.seeHeading('Choose a new password');
  await visitor.fill({ 'New password': 'hello' });
  await visitor.inspect('login new password');

  await choosePassword(visitor, 'Ibang-lihim-58', password);
  await visitor.go('Report a lost or compromised token');
  await visitor.press('Block the e-token now');
  await expectRefusal(visitor, 'E-token reported', 'Collect a new certificate');
});
