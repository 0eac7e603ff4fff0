import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { ApiClient, Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { execFileSync } from 'node:child_process';
import { insidesOf, query } from '../support/insides';
import { namesWithout, outcomeOf, outcomesOf, sampleCalls } from '../support/sample-calls';
import { onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';

let office, bank, nino, ligaya;
useSharedOffice((shared) => (office = shared));

const tokenPassword = 'Tubig-at-Bato-71';
const clients = [];
afterAll(() => Promise.all(clients.map((client) => client.close())));

const tracked = (client) => (clients.push(client), client);
const stranger = (identity) => tracked(new ApiClient(office.stage.gateway, identity));

/** A new user who has replaced the initial token password, and done nothing else. */
async function newcomer({ username }) {
  const person = await office.people.find(username);
  await office.tokens.changePassword(person.tokenSerial, person.tokenPassword, tokenPassword);
  return { ...person };
}

const connect = async ({ tokenSerial }) =>
  tracked(await Seat.take(office.stage.gateway, office.tokens, tokenSerial, tokenPassword));

async function loggedIn(person) {
  const seat = await connect(person);
  await seat.logIn(person.username, person.password);
  return seat;
}

async function replacePassword(person, seat, newPassword) {
  await seat.changePassword({ currentPassword: person.password, newPassword });
  person.password = newPassword;
}

const bid = (client) => outcomeOf(client.call(api.decideAccess, { function: 'auction.bid' }));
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

  test('B.3.1 an initial application password allows nothing but its replacement', async () => {
    const seat = await loggedIn(nino);
    // Logging out would end the session, and a wrong current password would count against the account.
    const endpoints = Object.values(api).filter(
      (one) => ![api.logOut, api.changePassword, api.reportTokenPassword].includes(one),
    );
    const allowed = namesWithout(
      await outcomesOf(seat, endpoints, sampleCalls()),
      'password-change-required',
    );

    expect(allowed).toEqual([
      'getOpenApi',
      'getInstallation',
      'checkToken',
      'logIn',
      'recordTokenReset',
      'getSession',
      'challengeToken',
    ]);
    await replacePassword(nino, seat, 'Ulan#sa#Gabi-28');
    expect(await bid(seat)).toEqual({ status: 200 });
  });
});

describe('choosing a password', () => {
  let seat;
  beforeAll(async () => (seat = await loggedIn(nino)));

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
    const later = await loggedIn(nino);
    expect((await bid(later)).code).toBe('password-change-required');
    await replacePassword(nino, later, 'Niyog-at-Piña-6');
    expect(await bid(await loggedIn(nino))).toEqual({ status: 200 });
  });
});

describe('the e-token', () => {
  test('A.2.1 without a token nobody logs in', async () => {
    const refusal = await refusalOf(
      stranger().call(api.logIn, { username: nino.username, password: nino.password }),
    );
    expect(refusal).toMatchObject({ status: 401, code: 'token-missing', clause: 'A.2.1' });
  });

  test('B.3.2.1 guesses without a token lock nobody out', async () => {
    await Promise.all(
      Array.from({ length: 6 }, () =>
        refusalOf(stranger().call(api.logIn, { username: nino.username, password: 'Wrong-guest-1' })),
      ),
    );

    expect(await bid(await loggedIn(nino))).toEqual({ status: 200 });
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
