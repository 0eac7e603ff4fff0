import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { X509Certificate } from 'node:crypto';
import {
  paperworkOf,
  passwordReset,
  reason,
  refused,
  reissue,
  renewal,
  replacement,
  revocation,
  traders,
} from '../support/paperwork';
import { onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, ana, ben, cora, dan;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, tokenOf, certificatesOf, liveCertificatesOf, use, complete, reach, stepsOf, withdraw } =
  paperworkOf(() => office);

beforeAll(async () => {
  const validDays = ({ givenName }) => (['Ana', 'Ben'].includes(givenName) ? 20 : undefined);
  bank = await onboardBank(office, traders('Ana', 'Ben', 'Cora', 'Dan'), { validDays });
  [ana, ben, cora, dan] = bank.users;
});

const certificateOf = async (user) =>
  ask(api.getCertificate, { serial: (await userOf(user)).certificate.serial });
const keyOf = ({ pem }) => new X509Certificate(pem).publicKey;
const groundOf = async ({ serial }) => (await ask(api.getCertificate, { serial })).ground;
const report = async (by, { userId }, ground) =>
  (await office.seatOf(by)).call(api.reportToken, { userId, ground });

test('B.4.5.1.3.4 a renewal is made by appointment, on the token that the user brings', async () => {
  const request = await office.record(bank.id, renewal(ana));
  const { task, taskId, seat } = await reach(request, 'issue');
  expect(task.appointment).not.toBeNull();

  const [tokenSerial] = await office.stock(seat);
  const csr = await office.drawer.requestCertificate(tokenSerial);
  expect(await refused(seat.call(api.issue, { taskId, tokenSerial, csr }))).toBe(
    'token-unavailable B.4.6.2.1',
  );
  await withdraw(request);
  expect(await certificatesOf(ana)).toMatchObject([{ status: 'valid' }]);
  await use(ana);
});

test('B.4.5.1.3.3 a renewal gives a new serial, key and token password under the same username', async () => {
  const before = await Promise.all([ana, ben].map(certificateOf));
  const { tokenPassword } = await office.people.find(ana.username);
  await complete(bank, renewal(ana, ben));

  for (const [index, user] of [ana, ben].entries()) {
    const [old, renewed] = [before[index], await certificateOf(user)];
    expect(renewed).toMatchObject({ username: old.username, tokenSerial: old.tokenSerial });
    expect(keyOf(renewed).equals(keyOf(old))).toBe(false);
    expect(await groundOf(old)).toBe('renewed');
    expect(await liveCertificatesOf(user)).toMatchObject([{ serial: renewed.serial }]);
    await use(user);
  }
  await expect(office.tokens.unlock(before[0].tokenSerial, tokenPassword)).rejects.toMatchObject({
    code: 'wrong-password',
  });
});

test('B.4.5.1.4.1 replacing a damaged token revokes its certificate and issues on another', async () => {
  const old = await certificateOf(cora);
  const request = await office.record(bank.id, replacement(cora, 'damaged'));
  expect(request.urgent).toBe(false);
  await use(cora);

  const { taskId, seat } = await reach(request, 'issue');
  expect(await groundOf(old)).toBe('damaged');
  expect(await refused(withdraw(request))).toBe('carried-out');
  const order = { taskId, tokenSerial: old.tokenSerial };
  const csr = await office.drawer.requestCertificate(old.tokenSerial);
  expect(await refused(seat.call(api.issue, { ...order, csr }))).toBe('token-unavailable B.4.4.2');

  expect(await stepsOf(request)).toBe('issue book-pickup hand-over');
  expect((await ask(api.getToken, { serial: old.tokenSerial })).status).toBe('damaged');
  expect((await tokenOf(cora)).serial).not.toBe(old.tokenSerial);
  await use(cora);
});

test('B.4.3.5 reporting a lost token blocks its user at once, and goes to the top of the inbox', async () => {
  const old = await certificateOf(dan);
  const earlier = await office.submit(bank.id, passwordReset(cora));
  const { seat: evaluator } = await reach(earlier, 'evaluate');
  await use(dan);

  const request = await report(bank.admin, dan, 'lost');
  expect(await refused(use(dan))).toBe('token-blocked B.4.3.5');
  expect(request).toMatchObject({ kind: 'token-replacement', channel: 'report', urgent: true });

  const { items } = await evaluator.call(api.listTasks, { search: bank.shortName });
  expect(items.map(({ requestId }) => requestId)).toEqual([request.id, earlier.id]);
  expect((await evaluator.call(api.listTasks, {})).items[0].urgent).toBe(true);
  await withdraw(earlier);

  expect(await stepsOf(request)).toBe('evaluate endorse revoke issue book-pickup hand-over');
  expect(await groundOf(old)).toBe('lost');
  expect((await ask(api.getToken, { serial: old.tokenSerial })).status).toBe('lost');
  await use(dan);
});

test('B.4.5.3 a report leaves the certificate untouched, and a false alarm lifts the block', async () => {
  const request = await report(ana, ana, 'compromised');
  expect(await refused(use(ana))).toBe('token-blocked B.4.3.5');
  expect((await certificateOf(ana)).status).toBe('valid');
  expect(await refused(withdraw(request))).toBe('wrong-role B.4.5.2.3');

  const { taskId, seat } = await reach(request, 'evaluate');
  expect(await refused(seat.call(api.returnRequest, { taskId, reason }))).toMatch(/^wrong-step/);
  await seat.call(api.reject, { taskId, reason, falseAlarm: true });
  await use(ana);
});

test('B.4.3.5 only BTr calls a false alarm: a signatory’s rejection leaves the block', async () => {
  const { taskId, seat } = await reach(await office.submit(bank.id, reissue(ben, 'shared')), 'approve');
  await seat.call(api.reject, { taskId, reason, falseAlarm: true });
  expect(await refused(use(ben))).toBe('token-blocked B.4.3.5');
});

test('B.4.5.1.4.2 a compromised token gets a new key and certificate, on the same token', async () => {
  const old = await certificateOf(ben);
  expect(await stepsOf(await office.submit(bank.id, reissue(ben, 'compromised')))).toBe(
    'approve evaluate endorse revoke book-pickup issue hand-over',
  );
  const reissued = await certificateOf(ben);
  expect(reissued).toMatchObject({ username: old.username, tokenSerial: old.tokenSerial, status: 'valid' });
  expect(keyOf(reissued).equals(keyOf(old))).toBe(false);
  expect(await groundOf(old)).toBe('compromised');
  await use(ben);
});

test('B.4.5.2.3.2 a user whose compromised certificate was revoked may be given a new one', async () => {
  await complete(bank, revocation('compromised', ana));
  expect(await refused(use(ana))).toBe('token-revoked B.4.5.2');
  expect((await userOf(ana)).status).toBe('active');
  expect(await refused(office.submit(bank.id, renewal(ana)))).toBe('not-eligible B.4.5.1.3');

  expect(await stepsOf(await office.record(bank.id, reissue(ana, 'revoked')))).toBe(
    'endorse book-pickup issue hand-over',
  );
  await use(ana);
});

const lockedOut = async (tries, guess) => {
  for (let count = 1; count < tries; count++) await guess().catch(() => undefined);
  const error = await guess().catch((refusal) => refusal);
  return error.problem?.code ?? error.code;
};

test('B.3.2.2.1 the User Administrator alone resets a locked application password', async () => {
  const seat = await office.seatOf(cora);
  expect(await lockedOut(5, () => seat.logIn(cora.username, 'Wrong-guess-1'))).toBe('account-locked');
  expect(await stepsOf(await office.submit(bank.id, passwordReset(cora)))).toBe(
    'approve evaluate application-password',
  );
  expect((await userOf(cora)).password.state).toBe('initial');
  await use(cora);
});

test('B.3.2.2.2 the Participant Admin resets a locked token password, and the certificate stays', async () => {
  const { serial } = await certificateOf(cora);
  const { tokenSerial, adminPassword } = await office.people.find(cora.username);
  expect(await lockedOut(5, () => office.tokens.unlock(tokenSerial, 'Wrong-guess-1'))).toBe('locked');

  const tokenPassword = await office.tokens.resetPassword(tokenSerial, adminPassword);
  await office.noteCredentials(await userOf(cora), { tokenPassword });
  await use(cora);
  expect((await certificateOf(cora)).serial).toBe(serial);
});

test('B.4.5.1.1.5 a token whose two passwords are locked is initialised with a new certificate', async () => {
  const old = await certificateOf(cora);
  const { tokenSerial } = old;
  await lockedOut(5, () => office.tokens.unlock(tokenSerial, 'Wrong-guess-1'));
  expect(await lockedOut(15, () => office.tokens.resetPassword(tokenSerial, 'Wrong-guess-1'))).toBe(
    'admin-locked',
  );

  await complete(bank, reissue(cora, 'both-locked'));
  expect(await groundOf(old)).toBe('both-locked');
  expect((await tokenOf(cora)).serial).toBe(tokenSerial);
  await use(cora);
});

test('B.4.5.2.5 leavers are revoked remotely, one by one, and lose their profiles', async () => {
  const request = await office.submit(bank.id, revocation('transferred', cora, dan));
  const { taskId, seat } = await reach(request, 'revoke', cora);
  await use(cora);
  await seat.call(api.revoke, { taskId });
  expect(await refused(use(cora))).toBe('token-revoked B.4.5.2');
  await use(dan);

  expect((await office.carry(request)).status).toBe('completed');
  for (const user of [cora, dan]) {
    expect(await liveCertificatesOf(user)).toEqual([]);
    expect((await userOf(user)).status).toBe('removed');
    expect((await tokenOf(user)).status).toBe('spare');
    expect(await refused(ask(api.getProfile, { userId: user.userId }))).toBe('not-found');
  }
});
