import { expect, jest, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { traders } from '../support/paperwork';
import { useStage } from './support/stage';
import * as steps from './support/steps';

const { approve, book, choosePassword, decide, endorse, evaluate, handOver, openTask, personalise } = steps;
const stage = useStage();
jest.setTimeout(300_000);

const textOf = (pdf) => execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
const paper = async (tab, title) => textOf(await tab.download(() => tab.follow(`${title} (PDF)`)));

/** Replaces the token's initial password, and logs in with the application password on file. */
async function logInWithNewToken(tab, { username }, serial, tokenPassword) {
  await steps.unlock(tab, serial, tokenPassword);
  await choosePassword(tab, 'Bagong-susi-71');
  await steps.typeLogin(tab, username, (await stage.office.people.find(username)).password);
  await tab.seeHeading('My account');
}

test('B.4.6.1 an enrolment goes from the admin’s form to the new user’s first login, by keyboard alone', async () => {
  const { admin, signatory } = await stage.newBank();
  const tab = await stage.journey('keyboard');
  const name = 'Begoña Ñíguez';

  await tab.become(admin);
  await tab.go('Users');
  await tab.follow('Enrol users');
  await steps.fillUser(tab, 1, 'Begoña', 'Ñíguez', 'begona@wrong.example', '2150-01-15');
  await tab.tick('See holdings');
  await tab.press('Submit for approval');
  await tab.seeBeside('Date of security clearance', 'must have been given already. (Policy A.2.1)');
  await tab.fill({ 'Date of security clearance': '2024-03-15' });
  await tab.press('Submit for approval');
  const reference = await steps.referenceOn(tab);
  await tab.see(/With the Signatory, until .* Manila time/);
  expect(await paper(tab, 'User Enrollment Form')).toContain('Ñíguez');

  await openTask(tab, signatory, reference);
  await tab.press(`Return for correction: ${name}`);
  await tab.fill({ 'What must be corrected?': 'The e-mail address is wrong.' });
  await tab.confirm('Return the request');

  await openTask(tab, admin, reference);
  await tab.follow('Correct and submit again');
  await tab.see('Why it came back');
  await tab.see('The e-mail address is wrong.');
  await tab.fill({ 'E-mail address': 'begona@right.example' });
  await tab.press('Submit again');
  await tab.see('With the Signatory');

  await openTask(tab, signatory, reference);
  await approve(tab);
  await openTask(tab, stage.evaluator, reference);
  await tab.see('begona@right.example', tab.card('Before and after'));
  await evaluate(tab);
  await openTask(tab, stage.endorser, reference);
  await endorse(tab);

  await openTask(tab, stage.evaluator, reference);
  await tab.press(`Create password: ${name}`);
  await tab.press('Create and show the password');
  const [username, password] = await tab.writeDown('Username', 'Application password');
  await openTask(tab, stage.issuer, reference);
  const [serial, tokenPassword] = await personalise(tab);
  await openTask(tab, admin, reference);
  await book(tab);
  await openTask(tab, stage.issuer, reference);
  await handOver(tab);
  expect(await paper(tab, `Hand-over receipt for ${name}`)).toContain(serial);

  const unmet = () => tab.front.getByRole('listitem').filter({ hasText: 'Not met' }).allInnerTexts();
  await steps.unlock(tab, serial, tokenPassword);
  await tab.fill({ 'New password': 'Begona-7' });
  expect(await unmet()).toEqual([expect.stringContaining('your given, middle or family name')]);
  await choosePassword(tab, 'Bagong-susi-71');
  await tab.see('you accept the Participation Agreement');
  await steps.typeLogin(tab, username, password);
  await tab.seeHeading('Choose a new password');
  await choosePassword(tab, 'Bagong-susi-71', password);
  await tab.seeBeside('New password', 'the two must differ. (Policy B.3.2)');
  expect(await unmet()).toEqual([]);
  await choosePassword(tab, 'Ibang-lihim-58');
  await tab.see('See holdings', tab.card('Profile'));
  expect(await tab.read('Token')).toBe(serial);
});

test('B.4.5.1.3 all that are due are renewed in one action, and endorsed together, by keyboard on a narrow screen', async () => {
  const bank = await stage.newBank(traders('Ana'), {
    validDays: ({ roles }) => (roles.includes('participant-admin') ? undefined : 9),
  });
  const [ana] = bank.users;
  const { office } = stage;
  await office.seatOf(ana);
  // The only signatory cannot approve their own renewal, so it comes on paper.
  const onPaper = await office.record(bank.id, {
    kind: 'certificate-renewal',
    userIds: [bank.signatory.userId],
  });
  const { tokenSerial } = await office.people.find(ana.username);
  const tab = await stage.journey('phone-keyboard');

  await tab.become(bank.admin);
  await tab.go('Renewals');
  await tab.see(`1 certificate can be renewed now: ${ana.name}`);
  await tab.press('Renew all that are due');
  await tab.hands.press(tab.page.getByRole('status').getByRole('link'));
  const reference = await steps.referenceOn(tab);
  await openTask(tab, bank.signatory, reference);
  await approve(tab);
  await openTask(tab, stage.evaluator, reference);
  await evaluate(tab);

  await tab.become(stage.endorser);
  await tab.tick(`Select ${reference}`);
  await tab.tick(`Select ${onPaper.reference}`);
  await tab.press('Endorse 2 requests');
  await tab.see('2 requests endorsed');
  expect((await office.settled(onPaper.id)).tasks).toMatchObject([{ step: 'book-pickup' }]);

  await openTask(tab, bank.admin, reference);
  await book(tab);
  await openTask(tab, stage.issuer, reference);
  const [serial, tokenPassword] = await personalise(tab);
  expect(serial).toBe(tokenSerial);
  await handOver(tab);
  await tab.see('Completed');

  await logInWithNewToken(tab, ana, serial, tokenPassword);
  const expiry = await tab.read('Expires');
  expect(Date.parse(expiry.replace(/,.*/, '').replace(/\s/g, ' ')) - Date.now()).toBeGreaterThan(
    700 * 86_400_000,
  );
});

test('B.4.3.5 a lost token is blocked at once and replaced by another, on a phone', async () => {
  const bank = await stage.newBank(traders('Ana'));
  const [ana] = bank.users;
  await stage.office.seatOf(ana);
  const lost = await stage.office.people.find(ana.username);
  const tab = await stage.journey('phone');

  await tab.become(bank.admin);
  await tab.go('Report a lost or compromised token');
  await tab.choose('Whose e-token?', ana.name);
  await tab.pick('The token was shared');
  await tab.pick('The token is lost or stolen');
  await tab.fill({ 'When and where (optional)': 'On the train, this morning.' });
  await tab.press('Block the e-token now');
  const reference = await steps.referenceOn(tab);
  await tab.seeHeading('Token replacement');

  await tab.logIn(ana);
  await tab.see('This e-token was reported lost or compromised, or its user as leaving. (Policy B.4.3.5)');
  await tab.see('It stays blocked until BTr revokes its certificate or calls a false alarm.');

  await openTask(tab, stage.evaluator, reference);
  await tab.see('Urgent');
  await evaluate(tab);
  await openTask(tab, stage.endorser, reference);
  await endorse(tab);
  await openTask(tab, stage.issuer, reference);
  await decide(tab, 'Revoke', 'Revoke now');
  const [serial, tokenPassword] = await personalise(tab);
  expect(serial).not.toBe(lost.tokenSerial);
  await openTask(tab, bank.admin, reference);
  await book(tab);
  await openTask(tab, stage.issuer, reference);
  await handOver(tab);
  await tab.see('Completed');

  await logInWithNewToken(tab, ana, serial, tokenPassword);
  await steps.unlock(tab, lost.tokenSerial, lost.tokenPassword);
  await tab.see('The certificate on this e-token has been revoked.');
});

test('C.3.2 a termination ends in a letter, a memo and no access', async () => {
  const bank = await stage.newBank();
  const tab = await stage.journey('desktop');

  await tab.become(bank.admin);
  await tab.go('Requests');
  await tab.follow('New request');
  await tab.follow('Termination');
  await tab.fill({ Reason: 'We are leaving the market.' });
  await tab.press('Submit for approval');
  const reference = await steps.referenceOn(tab);
  await openTask(tab, bank.signatory, reference);
  await approve(tab);
  await openTask(tab, stage.evaluator, reference);
  await evaluate(tab);
  await openTask(tab, stage.endorser, reference);
  await endorse(tab);

  await openTask(tab, stage.issuer, reference);
  const memo = await paper(tab, 'Termination memo');
  for (const { username } of [bank.admin, bank.signatory]) expect(memo).toContain(username);
  await decide(tab, 'Revoke', 'Revoke now');
  await tab.see('Completed');
  expect(await paper(tab, 'Termination letter')).toContain(bank.name);

  await tab.logIn(bank.admin);
  await tab.see('The certificate on this e-token has been revoked.');
});
