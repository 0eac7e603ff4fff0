import { describe, expect, test } from '@jest/globals';
import { Test } from '@nestjs/testing';
import { activities, api, lookups } from '@nross/contracts';
import { appModuleOf, Context, Operations } from '@nross/platform';
import { refusalOf, refused } from '@nross/testing';
import { identity } from '../app.module';
import { useIdentity, wrong } from '../identity.fixture';
import { PasswordsService } from '../passwords/passwords.service';

const { service, addBank, enrol, logIn, recognise, authenticate, resetPassword, eventsAbout, wait } =
  useIdentity({
    continuityAddresses: ['198.51.100.9'],
  });

async function guesses(member, count) {
  const codes = [];
  while (codes.length < count) codes.push((await refusalOf(logIn({ ...member, password: wrong }))).code);
  return codes;
}

describe('a login', () => {
  test('B.4.3.3 the first login, and only that, records acceptance of the Participation Agreement', async () => {
    const nino = await enrol();
    expect(await recognise(nino)).toEqual({
      name: 'Niño Reyes Peñaflor',
      participantName: 'Bangko Halimbawa',
      firstLogin: true,
    });

    const first = await logIn(nino);
    wait(1);
    const second = await logIn(nino);

    expect(first.session.user.agreementAcceptedAt).toBe('2028-03-06T01:00:00.000Z');
    expect(second.session.user.agreementAcceptedAt).toBe('2028-03-06T01:00:00.000Z');
    expect((await recognise(nino)).firstLogin).toBe(false);
    expect(await eventsAbout(nino, 'agreement.accepted')).toHaveLength(1);
  });

  test('a session says whose it is, with the roles that they hold now', async () => {
    const nino = await enrol();
    const { userId, participantId, username } = nino;
    const session = await logIn(nino);
    const changes = { users: [{ userId, roles: ['signatory'] }] };
    await service.perform(activities.changeDetails, { participantId, changes });

    const { principal } = await authenticate(session);
    expect(principal).toEqual({
      id: userId,
      participantId,
      username,
      name: 'Niño Reyes Peñaflor',
      roles: ['signatory'],
    });
    expect(await service.call(api.getSession, {}, principal)).toMatchObject({
      user: { id: userId },
      participant: { id: participantId },
      rules: { idleMinutes: 15 },
    });
  });

  test('B.1 a borrowed token gets a plain refusal, and the audit log names the mismatch', async () => {
    const [nino, ligaya] = [await enrol(), await enrol('Ligaya/Sison/Dimaano')];
    const borrowed = await refusalOf(logIn({ ...nino, fingerprint: ligaya.fingerprint }));

    expect(borrowed).toEqual(await refusalOf(logIn({ ...ligaya, username: 'nobody', password: wrong })));
    expect(borrowed).toEqual(await refusalOf(logIn({ ...ligaya, password: wrong })));
    expect(borrowed.status).toBe(401);
    const refusals = await eventsAbout(ligaya, 'access.refused');
    expect(refusals.map(({ details }) => [details.cause, details.named])).toEqual([
      ['username-mismatch', nino.username],
      ['username-mismatch', 'an unknown name'],
    ]);
  });

  test('B.1.2 a token without a login opens nothing', async () => {
    const connection = { fingerprint: (await enrol()).fingerprint, address: '192.0.2.1' };
    expect(await refusalOf(authenticate({ connection }))).toMatchObject({
      status: 401,
      code: 'not-logged-in',
    });
  });

  test('a certificate that is not on record is unknown, whatever password comes with it', async () => {
    expect((await refusalOf(logIn({ ...(await enrol()), fingerprint: 'other' }))).code).toBe('token-unknown');
  });
});

describe('locking', () => {
  const four = Array(4).fill('login-failed');

  test('B.3.2.1 a stranger cannot lock anyone out', async () => {
    const [nino, ligaya] = [await enrol(), await enrol('Ligaya/Sison/Dimaano')];
    await guesses({ ...nino, fingerprint: ligaya.fingerprint }, 6);
    await guesses({ ...nino, fingerprint: 'other' }, 6);

    expect((await authenticate(await logIn(nino))).principal.id).toBe(nino.userId);
  });

  test('B.3.2.1 a success starts the count again', async () => {
    const nino = await enrol();
    for (let round = 0; round < 2; round++) {
      expect(await guesses(nino, 4)).toEqual(four);
      await logIn(nino);
    }
  });

  test('B.3.2.1 the fifth failure in a row locks the account, and its open sessions', async () => {
    const nino = await enrol();
    const open = await logIn(nino);
    const lockedBefore = await service.get(PasswordsService).locked();

    expect(await guesses(nino, 5)).toEqual([...four, 'account-locked']);
    expect(await refused(logIn(nino))).toBe('account-locked B.3.2.1');
    expect(await refused(authenticate(open))).toBe('account-locked B.3.2.1');
    expect(await service.get(PasswordsService).locked()).toBe(lockedBefore + 1);
  });

  test('B.3.2.1 time clears neither failed logins nor a lock', async () => {
    const nino = await enrol();
    expect(await guesses(nino, 4)).toEqual(four);

    wait(7 * 24 * 60);
    expect(await guesses(nino, 1)).toEqual(['account-locked']);
    wait(365 * 24 * 60);
    expect((await refusalOf(logIn(nino))).code).toBe('account-locked');
  });

  test('B.3.2.2.1 a reset unlocks the account, with a password that must be replaced', async () => {
    const nino = await enrol();
    await guesses(nino, 5);
    const password = await resetPassword(nino);

    expect((await refusalOf(logIn(nino))).code).toBe('login-failed');
    expect((await authenticate(await logIn({ ...nino, password }))).password).toBe('initial');
  });

  test('B.3.2.1 guesses at the current password, in an open session, count too', async () => {
    const { sessionToken } = await logIn(await enrol());
    const change = { sessionToken, currentPassword: wrong, newPassword: 'Bagong-susi-1' };
    const codes = [];
    while (codes.length < 5)
      codes.push((await refusalOf(service.perform(lookups.replacePassword, change))).code);

    expect(codes).toEqual([...Array(4).fill('invalid-input'), 'account-locked']);
  });

  test('B.3.2.1 of twenty guesses at once, over two replicas, five are judged and one locks the account', async () => {
    const nino = await enrol();
    const imports = [appModuleOf(identity, service.get(Context))];
    const replica = await (await Test.createTestingModule({ imports }).compile()).init();
    const replicas = [service.get(Operations), replica.get(Operations)];
    const guess = async (password, index) => {
      const login = {
        username: nino.username,
        password,
        connection: { fingerprint: nino.fingerprint, address: '192.0.2.1' },
      };
      return (await refusalOf(replicas[index % 2].perform(lookups.openSession, login))).code;
    };

    try {
      const codes = await Promise.all(
        Array.from({ length: 20 }, (_, index) => guess(`Wrong-${index}`, index)),
      );
      expect(codes.sort()).toEqual([...Array(16).fill('account-locked'), ...four]);
      expect([await guess(nino.password, 0), await guess(nino.password, 1)]).toEqual([
        'account-locked',
        'account-locked',
      ]);
    } finally {
      await replica.close();
    }
    const count = async (name) => (await eventsAbout(nino, name)).length;
    expect(await Promise.all(['access.refused', 'login.failed', 'account.locked'].map(count))).toEqual([
      18, 5, 1,
    ]);
  });
});

describe('where a call comes from', () => {
  const [home, site] = ['203.0.113.20', '198.51.100.9'];
  const elsewhere = 'wrong-workstation B.4.3.1';
  const listing = async (workstations) =>
    enrol(undefined, { participantId: await addBank({ workstations }) });

  function grantContinuity({ participantId }, ...minutes) {
    const [from, until] = minutes.map((later) =>
      new Date(service.now.getTime() + later * 60_000).toISOString(),
    );
    return service.perform(activities.grantContinuity, { participantId, from, until });
  }

  test('B.4.3.1 a workstation is an address or a range, of either family, and a refusal names the address', async () => {
    const nino = await listing(['192.0.2.1', '192.0.2.4/30', '2001:db8::/64']);
    for (const address of ['192.0.2.1', '192.0.2.4', '192.0.2.7', '2001:db8::5'])
      await recognise(nino, address);
    const outside = ['192.0.2.2', '192.0.2.8', '2001:db8:0:1::5'];
    for (const address of outside) expect(await refused(recognise(nino, address))).toBe(elsewhere);

    expect((await eventsAbout(nino, 'access.refused')).map(({ details }) => details.address)).toEqual(
      outside,
    );
  });

  test('A.3 continuity access begins and ends by itself, on an open session too', async () => {
    const nino = await listing(['192.0.2.0/24']);
    await grantContinuity(nino, 60, 70);
    expect(await refused(logIn(nino, site))).toBe(elsewhere);

    wait(60);
    const session = await logIn(nino, site);
    await authenticate(session);
    wait(10);
    expect(await refused(authenticate(session))).toBe(elsewhere);
  });

  test('A.3 continuity access opens the continuity site alone, and ends by itself', async () => {
    const [nino, ofOtherBank] = [await listing(['192.0.2.1']), await listing(['192.0.2.1'])];
    await grantContinuity(nino, 0, 5);
    const session = await logIn(nino, site);
    await authenticate(session);
    expect(await refused(logIn(nino, home))).toBe(elsewhere);
    expect(await refused(logIn(ofOtherBank, site))).toBe(elsewhere);

    wait(5);
    expect(await refused(authenticate(session))).toBe(elsewhere);
  });
});
