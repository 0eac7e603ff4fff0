import { createPrivateKey, X509Certificate } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { createSigningRequest, generateKey, keySigner } from '@nross/pki';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { certify, type Desk, newDesk, owner, PASSWORD, SERIAL, validity } from './desk.fixture';
import { type Certify, SoftwareTokens, type TokenError, Tokens } from './index';

let desk: Desk;
let tokens: Tokens;
beforeEach(async () => {
  desk = await newDesk();
  tokens = desk.tokens;
});
afterEach(() => rm(desk.folder, { recursive: true }));

const refusal = (attempt: Promise<unknown>) =>
  attempt.then(
    () => Promise.reject(new Error('Expected a refusal.')),
    (error: TokenError) => error,
  );
const rulesBrokenBy = async (change: Promise<void>) =>
  (await refusal(change)).brokenRules?.map(({ rule }) => rule);

async function guess(times: number, role: 'user' | 'admin' = 'user'): Promise<TokenError[]> {
  const attempt = () => (role === 'user' ? tokens.unlock(SERIAL, 'no') : tokens.resetPassword(SERIAL, 'no'));
  const errors = [];
  while (errors.length < times) errors.push(await refusal(attempt()));
  return errors;
}

/** The request that the token presents to an authority that fails with `error`. */
async function failedRequest(error: Error): Promise<string> {
  let presented = '';
  const failing: Certify = (request) => {
    presented = request;
    return Promise.reject(error);
  };
  await expect(new Tokens(new SoftwareTokens(desk.folder)).personalise(SERIAL, owner, failing)).rejects.toBe(
    error,
  );
  return presented;
}

test('B.4.1 an unlocked token gives its holder, its certificate chain and the matching key', async () => {
  const { holder, tls } = await tokens.unlock(SERIAL, PASSWORD);
  expect(holder).toMatchObject({ username: 'bpqdnrp01', familyName: 'Peñaflor' });
  expect(tls.cert.match(/BEGIN CERTIFICATE/g)).toHaveLength(2);
  expect(new X509Certificate(tls.cert).checkPrivateKey(createPrivateKey(tls.key))).toBe(true);
});

test('B.4.5.1.2.2 a blank token makes its own key, gives out only a signing request, and gets its two passwords', async () => {
  await desk.driver.manufacture('TK-0002');
  const sent: unknown[][] = [];
  const issued = await tokens.personalise('TK-0002', owner, (...all) => {
    sent.push(all);
    return certify(...all);
  });
  expect(sent).toEqual([
    [
      expect.stringMatching(
        /^-----BEGIN CERTIFICATE REQUEST-----[\w+/=\s]+-----END CERTIFICATE REQUEST-----\s*$/,
      ),
    ],
  ]);

  await tokens.changePassword('TK-0002', issued.tokenPassword, PASSWORD);
  const certificate = new X509Certificate(issued.certificate);
  const holdsKey = async (serial: string) =>
    certificate.checkPrivateKey(createPrivateKey((await tokens.unlock(serial, PASSWORD)).tls.key));
  expect([await holdsKey('TK-0002'), await holdsKey(SERIAL)]).toEqual([true, false]);
  await expect(tokens.resetPassword('TK-0002', issued.adminPassword)).resolves.toEqual(expect.any(String));
});

test('the list shows holder, expiry and tries left without a password', async () => {
  await desk.driver.manufacture('TK-0002');
  await guess(2);
  expect(await tokens.list()).toMatchObject([
    {
      serial: SERIAL,
      holder: { username: 'bpqdnrp01' },
      certificateExpiresAt: validity.notAfter,
      triesLeft: 3,
    },
    { serial: 'TK-0002', holder: null, certificateExpiresAt: null, locked: false, adminLocked: false },
  ]);
});

test('B.3.1 an initial token password allows only its own replacement', async () => {
  const { tokenPassword } = await tokens.personalise(SERIAL, owner, certify);
  const error = await refusal(tokens.unlock(SERIAL, tokenPassword));
  expect(error).toMatchObject({ code: 'password-change-required', clause: 'B.3.1' });
  expect(await rulesBrokenBy(tokens.changePassword(SERIAL, tokenPassword, tokenPassword))).toEqual([
    'history',
  ]);
});

test('B.3.2 a token password expires after 30 days, and then allows only its replacement', async () => {
  desk.clock.now = new Date('2026-06-30T23:59:59Z');
  await tokens.unlock(SERIAL, PASSWORD);
  desk.clock.now = new Date('2026-07-01T00:00:00Z');
  const error = await refusal(tokens.unlock(SERIAL, PASSWORD));
  expect(error).toMatchObject({ code: 'password-change-required', clause: 'B.3.2' });
  await tokens.changePassword(SERIAL, PASSWORD, 'Hangin-58');
  await tokens.unlock(SERIAL, 'Hangin-58');
});

test('B.3.2 the token password must differ from the application password', async () => {
  const change = tokens.changePassword(SERIAL, PASSWORD, 'Hangin-58', { applicationPassword: 'Hangin-58' });
  expect(await refusal(change)).toMatchObject({ code: 'password-refused', clause: 'B.3.2' });
});

test('B.3.4 a refused token password lists every rule broken, and changes nothing', async () => {
  const change = tokens.changePassword(SERIAL, PASSWORD, 'reyess', { applicationPassword: 'reyess' });
  const rules = ['length', 'complexity', 'repeated-letters', 'own-name', 'different-passwords'];
  expect(await rulesBrokenBy(change)).toEqual(rules);
  await tokens.unlock(SERIAL, PASSWORD);
});

test('B.3.4.2 a token password is case sensitive, but ñ may be typed either way', async () => {
  await tokens.changePassword(SERIAL, PASSWORD, 'Piña-4712');
  expect((await refusal(tokens.unlock(SERIAL, 'piña-4712'))).code).toBe('wrong-password');
  await tokens.unlock(SERIAL, 'Piña-4712'.normalize('NFD'));
});

test('B.3.4.3.4 none of the last 12 token passwords can be used again', async () => {
  let current = PASSWORD;
  for (let count = 2; count <= 12; count++) {
    await tokens.changePassword(SERIAL, current, `Hangin-${count}`);
    current = `Hangin-${count}`;
  }
  expect(await rulesBrokenBy(tokens.changePassword(SERIAL, current, PASSWORD))).toEqual(['history']);
  await tokens.changePassword(SERIAL, current, 'Hangin-13');
  await tokens.changePassword(SERIAL, 'Hangin-13', PASSWORD);
});

test('B.3.4.3.4 the initial password, which an officer has seen, cannot be taken up again', async () => {
  expect(await rulesBrokenBy(tokens.changePassword(SERIAL, PASSWORD, desk.tokenPassword))).toEqual([
    'history',
  ]);
});

test('password age, history and repeated letters are settings', async () => {
  const settings = { passwordDays: 1, passwordHistory: 1, allowRepeatedLetters: true };
  const lenient = new Tokens(desk.driver, { ...settings, now: () => desk.clock.now });
  await lenient.changePassword(SERIAL, PASSWORD, 'Haangin-58');
  await lenient.changePassword(SERIAL, 'Haangin-58', PASSWORD);
  desk.clock.now = new Date('2026-06-02');
  expect((await refusal(lenient.unlock(SERIAL, PASSWORD))).code).toBe('password-change-required');
});

test('B.3.2.1 the fifth wrong token password in a row locks the token, and time clears nothing', async () => {
  expect((await guess(5)).map(({ code, triesLeft }) => `${code} ${triesLeft}`)).toEqual([
    'wrong-password 4',
    'wrong-password 3',
    'wrong-password 2',
    'last-try 1',
    'locked 0',
  ]);
  desk.clock.now = new Date('2027-06-01');
  expect((await refusal(tokens.unlock(SERIAL, PASSWORD))).code).toBe('locked');
  expect((await refusal(tokens.changePassword(SERIAL, PASSWORD, 'Hangin-58'))).code).toBe('locked');
});

test('B.3.2.1 the right token password on the last try restores all five', async () => {
  await guess(4);
  await tokens.unlock(SERIAL, PASSWORD);
  expect(await tokens.list()).toMatchObject([{ triesLeft: 5, locked: false }]);
});

test('B.3.2.1 the fifteenth wrong PA password locks the PA out, but not the user', async () => {
  const codes = (await guess(15, 'admin')).map(({ code }) => code);
  expect(codes).toEqual([...Array(13).fill('wrong-password'), 'last-try', 'admin-locked']);
  expect((await refusal(tokens.resetPassword(SERIAL, desk.adminPassword))).code).toBe('admin-locked');
  await tokens.unlock(SERIAL, PASSWORD);
});

test('wrong password, last try, locked and unplugged are four different messages', async () => {
  const errors = [...(await guess(5)).slice(2), await refusal(tokens.unlock('TK-0404', PASSWORD))];
  expect(errors.map(({ message }) => message)).toEqual([
    'Wrong e-token password. 2 tries are left.',
    'Wrong e-token password. One more wrong try will lock it.',
    'The e-token password is locked. Ask your Participant Admin to reset it.',
    'E-token TK-0404 is not present. Insert it and try again.',
  ]);
});

test('B.3.2.2.2 the PA resets a locked token to a password that must be replaced, keeping key and history', async () => {
  const before = await tokens.unlock(SERIAL, PASSWORD);
  await guess(5);
  const reset = await tokens.resetPassword(SERIAL, desk.adminPassword);
  expect((await refusal(tokens.unlock(SERIAL, reset))).code).toBe('password-change-required');
  expect(await rulesBrokenBy(tokens.changePassword(SERIAL, reset, PASSWORD))).toEqual(['history']);
  await tokens.changePassword(SERIAL, reset, 'Hangin-58');
  expect(await tokens.unlock(SERIAL, 'Hangin-58')).toEqual(before);
});

test("B.3.1 the PA's password does not log in, and the user's does not reset", async () => {
  expect((await refusal(tokens.unlock(SERIAL, desk.adminPassword))).code).toBe('wrong-password');
  expect((await refusal(tokens.resetPassword(SERIAL, PASSWORD))).code).toBe('wrong-password');
});

test('B.4.5.1.1.5 a doubly locked token goes to the System Administrator, who gives it a new key', async () => {
  const before = await tokens.unlock(SERIAL, PASSWORD);
  await guess(15, 'admin');
  expect((await guess(5))[4]?.message).toContain('System Administrator');
  const { tokenPassword } = await tokens.personalise(SERIAL, owner, certify);
  expect(await tokens.list()).toMatchObject([{ locked: false, adminLocked: false }]);
  expect((await refusal(tokens.resetPassword(SERIAL, desk.adminPassword))).code).toBe('wrong-password');
  await tokens.changePassword(SERIAL, tokenPassword, 'Hangin-58');
  expect((await tokens.unlock(SERIAL, 'Hangin-58')).tls.key).not.toBe(before.tls.key);
});

test('B.4.3.2 after a lost answer the holder loses nothing, and a second try presents the same request', async () => {
  const before = await tokens.unlock(SERIAL, PASSWORD);
  const first = await failedRequest(new Error('connection lost'));
  expect(await tokens.unlock(SERIAL, PASSWORD)).toEqual(before);
  expect(await failedRequest(new Error('connection lost'))).toBe(first);
  const lostAnswer = await certify(first);
  const { certificate } = await tokens.personalise(SERIAL, owner, async () => lostAnswer);
  expect(certificate).toBe(lostAnswer.certificate);
});

test('a key that the authority refuses is dropped, and the next try makes another', async () => {
  const refused = await failedRequest(Object.assign(new Error('used before'), { keyRefused: true }));
  const { certificate } = await tokens.personalise(SERIAL, owner, certify);
  const refusedKey = new X509Certificate((await certify(refused)).certificate).publicKey;
  expect(new X509Certificate(certificate).publicKey.equals(refusedKey)).toBe(false);
});

test('a certificate for another key or another user, or no certificate at all, is not installed', async () => {
  const otherKey = await certify(await createSigningRequest(keySigner(await generateKey('p-256'))));
  for (const attempt of [
    () => tokens.personalise(SERIAL, owner, async () => otherKey),
    () => tokens.personalise(SERIAL, { ...owner, username: 'bpqdmd02' }, certify),
    () => tokens.personalise(SERIAL, owner, async () => ({ certificate: 'oops', chain: [] })),
  ]) {
    expect((await refusal(attempt())).code).toBe('certificate-mismatch');
  }
  expect((await tokens.unlock(SERIAL, PASSWORD)).tls.cert).toContain(desk.certificate);
});

test('B.4.3.2 a double click installs one certificate, and the passwords shown for it work', async () => {
  const clicks = await Promise.allSettled([1, 2].map(() => tokens.personalise(SERIAL, owner, certify)));
  const issued = clicks.flatMap((click) => (click.status === 'fulfilled' ? [click.value] : []));
  expect(issued).toHaveLength(1);
  await tokens.changePassword(SERIAL, issued[0]!.tokenPassword, 'Hangin-58');
});

test('B.3.4.3.2 a new token password is judged by the holder’s present names, where they are known', async () => {
  const renamed = { owner: { ...owner, familyName: 'Lacson' } };
  expect(await rulesBrokenBy(tokens.changePassword(SERIAL, PASSWORD, 'Lacson-47', renamed))).toEqual([
    'own-name',
  ]);
});

test('B.3.2 a token signs no message in the form of a password report', async () => {
  const message = Buffer.from('NRoSS token password report\n["nonce"]');
  expect((await refusal(tokens.sign(SERIAL, PASSWORD, message))).code).toBe('message-refused');
});

test('B.3.2.2.2 a reset is recorded only once the PA password is right, and is not made if that fails', async () => {
  const record = () => Promise.reject(new Error('The gateway is down.'));
  expect((await refusal(tokens.resetPassword(SERIAL, 'no', { record }))).code).toBe('wrong-password');
  await expect(tokens.resetPassword(SERIAL, desk.adminPassword, { record })).rejects.toThrow('is down');
  await tokens.unlock(SERIAL, PASSWORD);
});

test('a desk takes up the installation’s settings, but one that it was given itself stands', async () => {
  const own = new Tokens(desk.driver, {
    now: () => new Date('2026-06-11'),
    passwordDays: 20,
    allowRepeatedLetters: undefined,
  });
  own.learn({ passwordDays: 5, allowRepeatedLetters: true });
  await own.unlock(SERIAL, PASSWORD);
  await own.changePassword(SERIAL, PASSWORD, 'Tuubig-47');
});

test('B.3.1 the Participant Admin replaces the password that the issuer was shown, and again after a renewal', async () => {
  const reset = (password) => tokens.resetPassword(SERIAL, password, { ownPasswordOnly: true });
  const change = (next) =>
    tokens.changeAdminPassword(SERIAL, desk.adminPassword, next, {
      username: 'bpqdpo02',
      givenName: 'Pilar',
      familyName: 'Ong',
    });
  expect((await refusal(reset(desk.adminPassword))).code).toBe('password-change-required');
  expect(await rulesBrokenBy(change(desk.adminPassword))).toEqual(['history']);
  expect(await rulesBrokenBy(change('Pilar-58'))).toEqual(['own-name']);
  await change('Bundok-58');
  await tokens.unlock(SERIAL, PASSWORD);
  expect((await refusal(reset(desk.adminPassword))).code).toBe('wrong-password');
  await reset('Bundok-58');

  const { adminPassword } = await tokens.personalise(SERIAL, owner, certify);
  expect((await refusal(reset(adminPassword))).code).toBe('password-change-required');
});
