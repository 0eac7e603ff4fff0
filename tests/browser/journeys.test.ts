import { expect, jest, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { traders } from '../support/paperwork';
import { useStage } from './support/stage';
import * as steps from './support/steps';

const { approve, book, choosePassword, decide, endorse, evaluate, handOver, openTask, personalise } = steps;
const stage = useStage();
jest.setTimeout(300_000);

const textOf = (pdf) => execFileSync('pdftotext', ['-', '-'], { input: pdf, encoding: 'utf8' });
const paper = async (visitor, title) =>
  textOf(await visitor.download(() => visitor.follow(`${title} (PDF)`)));

/** Replaces the token's initial password, and logs in with the application password on file. */
async function logInWithNewToken(visitor, { username }, serial, tokenPassword) {
  await steps.unlock(visitor, serial, tokenPassword);
  await choosePassword(visitor, 'Bagong-susi-71');
  await steps.typeLogin(visitor, username, (await stage.office.people.find(username)).password);
  await visitor.seeHeading('My account');
}

test('B.4.6.1 an enrolment goes from the admin’s form to the new user’s first login, by keyboard alone', async () => {
  const { admin, signatory } = await stage.newBank();
  const visitor = await stage.journey('keyboard');
  const name = 'Begoña Ñíguez';

  await visitor.become(admin);
  await visitor.go('Users');
  await visitor.follow('Enrol users');
  await steps.fillUser(visitor, 1, 'Begoña', 'Ñíguez', 'begona@wrong.example', '2150-01-15');
  await visitor.tick('See holdings');
  await visitor.press('Submit for approval');
  await visitor.seeBeside('Date of security clearance', 'must have been given already. (Policy A.2.1)');
  await visitor.fill({ 'Date of security clearance': '2024-03-15' });
  await visitor.press('Submit for approval');
  const reference = await steps.referenceOn(visitor);
  await visitor.see(/With the Signatory, until .* Manila time/);
  expect(await paper(visitor, 'User Enrollment Form')).toContain('Ñíguez');

  await openTask(visitor, signatory, reference);
  await visitor.press(`Return for correction: ${name}`);
  await visitor.fill({ 'What must be corrected?': 'The e-mail address is wrong.' });
  await visitor.confirm('Return the request');

  await openTask(visitor, admin, reference);
  await visitor.follow('Correct and submit again');
  await visitor.see('Why it came back');
  await visitor.see('The e-mail address is wrong.');
  await visitor.fill({ 'E-mail address': 'begona@right.example' });
  await visitor.press('Submit again');
  await visitor.see('With the Signatory');

  await openTask(visitor, signatory, reference);
  await approve(visitor);
  await openTask(visitor, stage.evaluator, reference);
  await visitor.see('begona@right.example', visitor.card('Before and after'));
  await evaluate(visitor);
  await openTask(visitor, stage.endorser, reference);
  await endorse(visitor);

  await openTask(visitor, stage.evaluator, reference);
  await visitor.press(`Create password: ${name}`);
  await visitor.press('Create and show the password');
  const [username, password] = await visitor.writeDown('Username', 'Application password');
  await openTask(visitor, stage.issuer, reference);
  const [serial, tokenPassword] = await personalise(visitor);
  await openTask(visitor, admin, reference);
  await book(visitor);
  await openTask(visitor, stage.issuer, reference);
  await handOver(visitor);
  expect(await paper(visitor, `Hand-over receipt for ${name}`)).toContain(serial);

  const unmet = () => visitor.front.getByRole('listitem').filter({ hasText: 'Not met' }).allInnerTexts();
  await steps.unlock(visitor, serial, tokenPassword);
  await visitor.fill({ 'New password': 'Begona-7' });
  expect(await unmet()).toEqual([expect.stringContaining('your given, middle or family name')]);
  await choosePassword(visitor, 'Bagong-susi-71');
  await visitor.see('you accept the Participation Agreement');
  await steps.typeLogin(visitor, username, password);
  await visitor.seeHeading('Choose a new password');
  await choosePassword(visitor, 'Bagong-susi-71', password);
  await visitor.seeBeside('New password', 'the two must differ. (Policy B.3.2)');
  expect(await unmet()).toEqual([]);
  await choosePassword(visitor, 'Ibang-lihim-58');
  await visitor.see('See holdings', visitor.card('Profile'));
  expect(await visitor.read('Token')).toBe(serial);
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
  const visitor = await stage.journey('phone-keyboard');

  await visitor.become(bank.admin);
  await visitor.go('Renewals');
  await visitor.see(`1 certificate can be renewed now: ${ana.name}`);
  await visitor.press('Renew all that are due');
  await visitor.hands.press(visitor.page.getByRole('status').getByRole('link'));
  const reference = await steps.referenceOn(visitor);
  await openTask(visitor, bank.signatory, reference);
  await approve(visitor);
  await openTask(visitor, stage.evaluator, reference);
  await evaluate(visitor);

  await visitor.become(stage.endorser);
  await visitor.tick(`Select ${reference}`);
  await visitor.tick(`Select ${onPaper.reference}`);
  await visitor.press('Endorse 2 requests');
  await visitor.see('2 requests endorsed');
  expect((await office.settled(onPaper.id)).tasks).toMatchObject([{ step: 'book-pickup' }]);

  await openTask(visitor, bank.admin, reference);
  await book(visitor);
  await openTask(visitor, stage.issuer, reference);
  const [serial, tokenPassword] = await personalise(visitor);
  expect(serial).toBe(tokenSerial);
  await handOver(visitor);
  await visitor.see('Completed');

  await logInWithNewToken(visitor, ana, serial, tokenPassword);
  const expiry = await visitor.read('Expires');
  expect(Date.parse(expiry.replace(/,.*/, '').replace(/\s/g, ' ')) - Date.now()).toBeGreaterThan(
    700 * 86_400_000,
  );
});

test('B.4.3.5 a lost token is blocked at once and replaced by another, on a phone', async () => {
  const bank = await stage.newBank(traders('Ana'));
  const [ana] = bank.users;
  await stage.office.seatOf(ana);
  const lost = await stage.office.people.find(ana.username);
  const visitor = await stage.journey('phone');

  await visitor.become(bank.admin);
  await visitor.go('Report a lost or compromised token');
  await visitor.choose('Whose e-token?', ana.name);
  await visitor.pick('The token was shared');
  await visitor.pick('The token is lost or stolen');
  await visitor.fill({ 'When and where (optional)': 'On the train, this morning.' });
  await visitor.press('Block the e-token now');
  const reference = await steps.referenceOn(visitor);
  await visitor.seeHeading('Token replacement');

  await visitor.logIn(ana);
  await visitor.see('This e-token was reported lost or compromised. (Policy B.4.3.5)');
  await visitor.see('Collect a new certificate from BTr when it is ready.');

  await openTask(visitor, stage.evaluator, reference);
  await visitor.see('Urgent');
  await evaluate(visitor);
  await openTask(visitor, stage.endorser, reference);
  await endorse(visitor);
  await openTask(visitor, stage.issuer, reference);
  await decide(visitor, 'Revoke', 'Revoke now');
  const [serial, tokenPassword] = await personalise(visitor);
  expect(serial).not.toBe(lost.tokenSerial);
  await openTask(visitor, bank.admin, reference);
  await book(visitor);
  await openTask(visitor, stage.issuer, reference);
  await handOver(visitor);
  await visitor.see('Completed');

  await logInWithNewToken(visitor, ana, serial, tokenPassword);
  await steps.unlock(visitor, lost.tokenSerial, lost.tokenPassword);
  await visitor.see('The certificate on this e-token has been revoked.');
});

test('C.3.2 a termination ends in a letter, a memo and no access', async () => {
  const bank = await stage.newBank();
  const visitor = await stage.journey('desktop');

  await visitor.become(bank.admin);
  await visitor.go('Requests');
  await visitor.follow('New request');
  await visitor.follow('Termination');
  await visitor.fill({ Reason: 'We are leaving the market.' });
  await visitor.press('Submit for approval');
  const reference = await steps.referenceOn(visitor);
  await openTask(visitor, bank.signatory, reference);
  await approve(visitor);
  await openTask(visitor, stage.evaluator, reference);
  await evaluate(visitor);
  await openTask(visitor, stage.endorser, reference);
  await endorse(visitor);

  await openTask(visitor, stage.issuer, reference);
  const memo = await paper(visitor, 'Termination memo');
  for (const { username } of [bank.admin, bank.signatory]) expect(memo).toContain(username);
  await decide(visitor, 'Revoke', 'Revoke now');
  await visitor.see('Completed');
  expect(await paper(visitor, 'Termination letter')).toContain(bank.name);

  await visitor.logIn(bank.admin);
  await visitor.see('The certificate on this e-token has been revoked.');
});
