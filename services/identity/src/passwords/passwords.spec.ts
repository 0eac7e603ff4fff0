import { beforeEach, expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { holderOf, refusalOf, refused } from '@nross/testing';
import { useIdentity } from '../identity.fixture';
import { PasswordsService } from './passwords.service';

const { service, addUser, enrol, logIn, authenticate, changePassword, resetPassword, eventsAbout, wait } =
  useIdentity();
const days = 24 * 60;

let nino, session;
beforeEach(async () => {
  nino = await enrol('Niño/Reyes/Peñaflor');
  session = await logIn(nino);
});

const choose = (password) => changePassword(nino, session, password);
const stateNow = async () => (await authenticate(session)).password;

async function clausesBrokenBy(newPassword) {
  const { code, errors } = await refusalOf(choose(newPassword));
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
  const [initial, oldest] = [nino.password, 'Ulan#sa#Gabi-28'];
  await choose(oldest);
  expect(await clausesBrokenBy(oldest)).toEqual(['B.3.4.3.4']);
  expect(await clausesBrokenBy(initial)).toEqual(['B.3.4.3.4']);
  for (let count = 2; count <= 12; count++) await choose(`Bagong-susi-${count}`);
  expect(await clausesBrokenBy(oldest)).toEqual(['B.3.4.3.4']);

  await choose('Bagong-susi-13');
  expect((await choose(oldest)).user.password.state).toBe('current');
});

test('B.3.2 a change ends the user’s other sessions, and the old password', async () => {
  const [other, password] = [await logIn(nino), nino.password];
  await choose('Hangin-sa-Dagat-5');

  expect((await refusalOf(authenticate(other))).code).toBe('not-logged-in');
  expect(await stateNow()).toBe('current');
  expect((await refusalOf(logIn({ ...nino, password }))).code).toBe('login-failed');
});

test('B.3.4.2 a password is case-sensitive, but not a username, nor the way an accent is composed', async () => {
  await choose('Niyog-at-Piña-6');
  const { username, password } = nino;

  expect((await refusalOf(logIn({ ...nino, password: password.toLowerCase() }))).code).toBe('login-failed');
  const login = await logIn({
    ...nino,
    username: username.toUpperCase(),
    password: password.normalize('NFD'),
  });
  expect(login.session.user.username).toBe(username);
});

test('B.3.2 an application password expires after 30 days, and then allows only its replacement', async () => {
  await choose('Bagong-Umaga-47');
  wait(30 * days - 5);
  session = await logIn(nino);
  expect(await stateNow()).toBe('current');
  wait(5);
  expect(await stateNow()).toBe('expired');

  session = await logIn(nino);
  expect([session.session.user.password.state, await stateNow()]).toEqual(['expired', 'expired']);
  await choose('Ibang-Gabi-58');
  expect(await stateNow()).toBe('current');
});

test('B.3.2 a user is warned once of each password, five days before it expires', async () => {
  async function warningsAfter(minutes) {
    wait(minutes);
    const passwords = service.get(PasswordsService);
    await Promise.all([passwords.warnOfExpiry(), passwords.warnOfExpiry()]);
    return (await eventsAbout(nino, 'password.expiring')).length;
  }
  await choose('Bagong-Umaga-47');
  expect([await warningsAfter(25 * days - 1), await warningsAfter(1), await warningsAfter(days)]).toEqual([
    0, 1, 1,
  ]);

  session = await logIn(nino);
  await choose('Ibang-Gabi-58');
  expect([await warningsAfter(0), await warningsAfter(25 * days)]).toEqual([1, 2]);
});

test('B.3.2.2.1 a prepared password opens nothing until it is put into effect, which ends every session', async () => {
  const { userId } = nino;
  const prepare = () => service.perform(lookups.preparePassword, { userId });
  const activate = ({ passwordId }) => service.perform(activities.activatePassword, { userId, passwordId });
  const [abandoned, prepared] = [await prepare(), await prepare()];
  expect((await refusalOf(logIn({ ...nino, ...prepared }))).code).toBe('login-failed');
  await authenticate(session);

  await activate(prepared);
  expect((await refusalOf(authenticate(session))).code).toBe('not-logged-in');
  await logIn({ ...nino, ...prepared });
  expect(await refused(activate(abandoned))).toBe('not-found');
  expect((await eventsAbout(nino, 'password.created')).map(({ clause }) => clause)).toEqual([
    'B.3.1',
    'B.3.2.2.1',
  ]);
});

test('a password that was prepared for one user is not put into effect for another', async () => {
  const { passwordId } = await service.perform(lookups.preparePassword, await addUser());
  const activation = service.perform(activities.activatePassword, { userId: nino.userId, passwordId });
  expect(await refused(activation)).toBe('not-found');
});

test('B.3.1 the officer who was shown a password is on record until the user replaces it', async () => {
  const [{ userId }, actor] = [nino, holderOf('user-administrator')];
  const knownTo = async () => (await service.perform(lookups.findUser, { userId })).passwordKnownTo;
  const { passwordId, password } = await service.perform(lookups.preparePassword, { userId });
  await service.perform(activities.activatePassword, { userId, passwordId, cause: { actor } });
  expect(await knownTo()).toBe(actor.id);

  nino.password = password;
  await changePassword(nino, await logIn(nino), 'Bagong-Umaga-47');
  expect(await knownTo()).toBeNull();
});

test('B.3.4.3.4 a reset does not make an earlier password usable again', async () => {
  await choose('Bagong-Umaga-47');
  nino.password = await resetPassword(nino);
  session = await logIn(nino);
  expect(await clausesBrokenBy('Bagong-Umaga-47')).toEqual(['B.3.4.3.4']);
});
