import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { ApiClient, Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { execFileSync } from 'node:child_process';
import { insidesOf, query } from '../support/insides';
import { namesWithout, outcomeOf, outcomesOf, sampleCalls } from '../support/sample-calls';
import { eventually, onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';

let office, bank, nino, ligaya;
useSharedOffice((shared) => (office = shared));

const tokenPassword = 'Tubig-at-Bato-71';
const wrong = 'Wrong-guest-1';
const clients = [];
afterAll(() => Promise.all(clients.map((client) => client.close())));

const tracked = (client) => (clients.push(client), client);
const stranger = (identity) => tracked(new ApiClient(office.stage.gateway, identity));

/** A new user who has replaced the initial token password, and done nothing else. */
async function newcomer({ username }) {
  const person = await office.people.find(username);
  await office.tokens.changePassword(person.tokenSerial, person.tokenPassword, tokenPassword);
  return { ...person, initial: person.password };
}

const connect = async ({ tokenSerial }) =>
  tracked(await Seat.take(office.stage.gateway, office.tokens, tokenSerial, tokenPassword));

async function loggedIn(person) {
  const seat = await connect(person);
  await seat.logIn(person.username, person.password);
  return seat;
}

async function replacePassword(person, seat, newPassword) {
  const session = await seat.changePassword({ currentPassword: person.password, newPassword });
  person.password = newPassword;
  return session;
}

async function guesses(seat, username, count) {
  const codes = [];
  while (codes.length < count) codes.push((await refusalOf(seat.logIn(username, wrong))).code);
  return codes;
}

const bid = (client) => outcomeOf(client.call(api.decideAccess, { function: 'auction.bid' }));
const audited = async (filter) =>
  (await (await office.holder('auditor')).call(api.listAuditEntries, filter)).items;
const inIdentity = async (sql, ...values) =>
  query((await insidesOf(office.stage.folder.path)).databaseUrl('identity'), sql, values);

beforeAll(async () => {
  const traders = ['Niño/Reyes/Peñaflor', 'Ligaya/Sison/Dimaano'];
  bank = await onboardBank(
    office,
    traders.map((name) => madeUp(name, ['user'], ['auction.bid'])),
  );
  [nino, ligaya] = await Promise.all(bank.users.map(newcomer));
});

describe('the first login', () => {
  test('B.3.1 an initial token password allows nothing but its replacement', async () => {
    const { tokenSerial, tokenPassword: initial } = await office.people.find(bank.signatory.username);
    await expect(Seat.take(office.stage.gateway, office.tokens, tokenSerial, initial)).rejects.toMatchObject({
      code: 'password-change-required',
      clause: 'B.3.1',
    });
  });

  test('B.4.3.3 the first login, and only that, records acceptance of the Participation Agreement', async () => {
    const seat = await connect(nino);
    expect(await seat.call(api.checkToken, {})).toMatchObject({ name: nino.name, firstLogin: true });

    const first = await seat.logIn(nino.username, nino.password);
    const second = await seat.logIn(nino.username, nino.password);

    expect(first.user.agreementAcceptedAt).toEqual(expect.any(String));
    expect(second.user.agreementAcceptedAt).toBe(first.user.agreementAcceptedAt);
    expect((await seat.call(api.checkToken, {})).firstLogin).toBe(false);
  });

  test('B.3.1 an initial application password allows nothing but its replacement', async () => {
    const seat = await loggedIn(nino);
    // Logging out would end the session, and a wrong current password would count against the account.
    const endpoints = Object.values(api).filter((one) => one !== api.logOut && one !== api.changePassword);
    const allowed = namesWithout(
      await outcomesOf(seat, endpoints, sampleCalls()),
      'password-change-required',
    );

    expect(allowed).toEqual(['getOpenApi', 'getInstallation', 'checkToken', 'logIn', 'getSession']);
    await replacePassword(nino, seat, 'Ulan#sa#Gabi-28');
    expect(await bid(seat)).toEqual({ status: 200 });
  });
});

describe('choosing a password', () => {
  let seat;
  beforeAll(async () => (seat = await loggedIn(nino)));

  async function clausesBrokenBy(newPassword) {
    const { code, errors } = await refusalOf(
      seat.changePassword({ currentPassword: nino.password, newPassword }),
    );
    expect([code, ...new Set(errors.map(({ field }) => field))]).toEqual(['password-refused', 'newPassword']);
    return errors.map(({ clause }) => clause);
  }

  test('B.3.4 each rule is enforced by the server, under its own clause', async () => {
    expect(await clausesBrokenBy('Ab1-x')).toEqual(['B.3.4.1']);
    expect(await clausesBrokenBy('abcdefg1')).toEqual(['B.3.4.1']);
    expect(await clausesBrokenBy('BaAgo-2041')).toEqual(['B.3.4.3.1']);
    expect(await clausesBrokenBy(`X-${nino.username.toUpperCase()}-y`)).toContain('B.3.4.3.2');
    expect(await clausesBrokenBy('PENAFLOR-x-41')).toEqual(['B.3.4.3.2']);
    expect(await clausesBrokenBy('Si-réyes-41')).toEqual(['B.3.4.3.2']);
    expect(await clausesBrokenBy('P@$$w0rd')).toEqual(['B.3.4.3.3']);
    expect(await clausesBrokenBy('Bato\u00a0bato-41')).toEqual(['B.3.4.3.5']);
  });

  test('B.3.4 a refusal lists every rule that is broken', async () => {
    expect(await clausesBrokenBy('nino aa')).toEqual([
      'B.3.4.1',
      'B.3.4.1',
      'B.3.4.3.1',
      'B.3.4.3.2',
      'B.3.4.3.5',
    ]);
  });

  test('B.3.4.3.4 none of the last twelve passwords may be used again, but the thirteenth may', async () => {
    const oldest = nino.password;
    expect(await clausesBrokenBy(oldest)).toEqual(['B.3.4.3.4']);
    expect(await clausesBrokenBy(nino.initial)).toEqual(['B.3.4.3.4']);
    for (let count = 2; count <= 12; count++) await replacePassword(nino, seat, `Bagong-susi-${count}`);
    expect(await clausesBrokenBy(oldest)).toEqual(['B.3.4.3.4']);

    await replacePassword(nino, seat, 'Bagong-susi-13');
    expect((await replacePassword(nino, seat, oldest)).user.password.state).toBe('current');
  });

  test('B.3.2 the application password and the token password must differ', async () => {
    const refusal = { code: 'password-refused', clause: 'B.3.2' };
    const change = { currentPassword: nino.password, newPassword: tokenPassword };

    expect(await refusalOf(seat.changePassword(change))).toMatchObject(refusal);
    await expect(seat.changeTokenPassword(tokenPassword, nino.password)).rejects.toMatchObject(refusal);
  });

  test('B.3.2 a token password typed in the wrong box never reaches the server', async () => {
    expect((await refusalOf(seat.logIn(nino.username, tokenPassword))).code).toBe('password-refused');
    expect(await inIdentity('SELECT failures FROM passwords WHERE user_id = $1', nino.id)).toEqual([
      { failures: 0 },
    ]);
  });

  test('B.3.2 a change ends the user’s other sessions, and the old password', async () => {
    const [other, old] = [await loggedIn(nino), nino.password];
    await replacePassword(nino, seat, 'Hangin-sa-Dagat-5');

    expect((await bid(other)).code).toBe('not-logged-in');
    expect(await bid(seat)).toEqual({ status: 200 });
    expect((await refusalOf(other.logIn(nino.username, old))).code).toBe('login-failed');
  });

  test('B.3.2 a password lasts 30 days, and then allows nothing but its replacement', async () => {
    const age = (days) =>
      inIdentity(
        `UPDATE passwords SET expires_at = expires_at - $2::interval WHERE user_id = $1`,
        nino.id,
        days,
      );
    await age('29 days 23 hours');
    expect(await bid(seat)).toEqual({ status: 200 });
    await age('1 hour');

    expect(await bid(seat)).toMatchObject({ code: 'password-change-required', clause: 'B.3.2' });
    await replacePassword(nino, await loggedIn(nino), 'Niyog-at-Piña-6');
    expect(await bid(await loggedIn(nino))).toEqual({ status: 200 });
  });

  test('B.3.4.2 a password is case-sensitive, but not a username, nor the way an accent is composed', async () => {
    const other = await connect(nino);

    expect((await refusalOf(other.logIn(nino.username, nino.password.toLowerCase()))).code).toBe(
      'login-failed',
    );
    const { user } = await other.logIn(nino.username.toUpperCase(), nino.password.normalize('NFD'));
    expect(user.username).toBe(nino.username);
  });
});

describe('the e-token', () => {
  test('A.2.1 without a token nobody logs in', async () => {
    const refusal = await refusalOf(
      stranger().call(api.logIn, { username: nino.username, password: nino.password }),
    );
    expect(refusal).toMatchObject({ status: 401, code: 'token-missing', clause: 'A.2.1' });
  });

  test('A.2.1 a certificate that BTr did not issue is refused, though it bears the user’s name', async () => {
    const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=${nino.username}`;
    const pem = execFileSync('openssl', command.split(' '), { encoding: 'utf8', stdio: 'pipe' });
    const login = stranger({ key: pem, cert: pem }).call(api.logIn, {
      username: nino.username,
      password: nino.password,
    });

    expect(await refusalOf(login)).toMatchObject({ status: 401, code: 'token-unknown' });
  });

  test('B.1 a borrowed token gets a plain refusal, and the audit log names the mismatch', async () => {
    const seat = await connect(ligaya);
    const borrowed = await refusalOf(seat.logIn(nino.username, nino.password));

    expect(borrowed).toEqual(await refusalOf(seat.logIn('nobody', wrong)));
    expect(borrowed).toEqual(await refusalOf(seat.logIn(ligaya.username, wrong)));
    expect(borrowed.status).toBe(401);
    await eventually(async () => {
      const entries = await audited({ userId: ligaya.id, type: 'access.refused', order: 'asc' });
      expect(entries.map(({ details }) => [details.cause, details.named])).toEqual([
        ['username-mismatch', nino.username],
        ['username-mismatch', 'an unknown name'],
      ]);
    });
  });

  test('B.4.3.2 a token logs in only once its hand-over is recorded', async () => {
    const users = [madeUp('Isko//Lacson', ['user'])];
    const enrolment = await office.submit(bank.id, { kind: 'user-enrolment', users });
    const isko = await newcomer((await office.carry(enrolment, { until: 'hand-over' })).users[0]);

    expect(await refusalOf(loggedIn(isko))).toMatchObject({ status: 401, code: 'token-not-handed-over' });
    await office.carry(enrolment);
    const { user } = await (await loggedIn(isko)).call(api.getSession, {});
    expect(user.username).toBe(`${bank.shortName}dil05`);
  });
});

describe('a session', () => {
  test('B.1 a session works only with the certificate that opened it', async () => {
    const [own, other, none] = [await loggedIn(nino), await connect(ligaya), stranger()];
    other.cookie = none.cookie = own.cookie;

    expect((await bid(other)).code).toBe('not-logged-in');
    expect((await bid(none)).code).toBe('token-missing');
    expect(await bid(own)).toEqual({ status: 200 });
  });

  test('B.1.2 a token without a login opens nothing', async () => {
    expect(await bid(await connect(nino))).toMatchObject({ status: 401, code: 'not-logged-in' });
  });

  test('the session’s cookie is hidden from scripts and from other sites', async () => {
    const { headers } = await (
      await connect(nino)
    ).send({
      method: 'POST',
      path: '/api/v1/session',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ username: nino.username, password: nino.password }),
    });
    expect(headers['set-cookie']).toMatch(
      /^__Host-nross=[\w-]{43}; Path=\/; HttpOnly; Secure; SameSite=Strict$/,
    );
  });

  test('logging out ends the session on the server', async () => {
    const seat = await loggedIn(nino);
    const { cookie } = seat;
    await seat.call(api.logOut, {});
    seat.cookie = cookie;

    expect((await bid(seat)).code).toBe('not-logged-in');
  });

  test('a session ends after 15 idle minutes, which calls in the background do not put off', async () => {
    const seat = await loggedIn(nino);
    const idle = (time) =>
      inIdentity(
        'UPDATE sessions SET last_seen_at = last_seen_at - $2::interval WHERE user_id = $1',
        nino.id,
        time,
      );
    const poll = { method: 'GET', path: '/api/v1/session', headers: { 'x-nross-background': '1' } };

    await idle('10 minutes');
    expect(await bid(seat)).toEqual({ status: 200 });
    await idle('10 minutes');
    expect((await seat.send(poll)).status).toBe(200);
    await idle('5 minutes');
    expect((await bid(seat)).code).toBe('not-logged-in');
  });
});

describe('locking', () => {
  const four = Array(4).fill('login-failed');

  test('B.3.2.1 a stranger cannot lock anyone out', async () => {
    await guesses(await connect(ligaya), nino.username, 6);
    await Promise.all(
      Array.from({ length: 6 }, () =>
        refusalOf(stranger().call(api.logIn, { username: nino.username, password: wrong })),
      ),
    );

    expect(await bid(await loggedIn(nino))).toEqual({ status: 200 });
  });

  test('B.3.2.1 a success starts the count again', async () => {
    const seat = await connect(nino);
    for (let round = 0; round < 2; round++) {
      expect(await guesses(seat, nino.username, 4)).toEqual(four);
      await seat.logIn(nino.username, nino.password);
    }
  });

  test('B.3.2.1 the fifth failure in a row locks the account, and its open sessions', async () => {
    const [open, seat] = [await loggedIn(nino), await connect(nino)];

    expect(await guesses(seat, nino.username, 5)).toEqual([...four, 'account-locked']);
    expect(await refusalOf(loggedIn(nino))).toMatchObject({ code: 'account-locked', clause: 'B.3.2.1' });
    expect((await bid(open)).code).toBe('account-locked');
  });

  test('B.3.2.2.1 a reset unlocks the account, with a password that must be replaced', async () => {
    await office.carry(await office.submit(bank.id, { kind: 'password-reset', userId: nino.id }));
    expect((await refusalOf(loggedIn(nino))).code).toBe('login-failed');
    const { password } = await office.people.find(nino.username);

    expect((await bid(await loggedIn({ ...nino, password }))).code).toBe('password-change-required');
  });

  test('B.3.2.1 guesses at the current password, in an open session, count too', async () => {
    const seat = await loggedIn(ligaya);
    const codes = [];
    while (codes.length < 5)
      codes.push(
        (await refusalOf(seat.changePassword({ currentPassword: wrong, newPassword: 'Bagong-susi-1' }))).code,
      );

    expect(codes).toEqual([...Array(4).fill('invalid-input'), 'account-locked']);
  });
});
