import { afterAll, describe, expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import {
  createRootCertificate,
  createUserCertificate,
  fingerprintOf,
  generateKey,
  keySigner,
  randomSerial,
  readSigningRequest,
} from '@nross/pki';
import { Context } from '@nross/platform';
import { addDays } from '@nross/policy';
import { faults, refusalOf, refused } from '@nross/testing';
import { SoftwareTokens, Tokens } from '@nross/token';
import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { useIdentity, wrong } from '../identity.fixture';

const folder = mkdtempSync(join(tmpdir(), 'nross-tokens-'));
afterAll(() => rmSync(folder, { recursive: true }));
const validity = { notBefore: new Date('2028-01-01'), notAfter: new Date('2030-01-01') };
const signer = keySigner(await generateKey('p-256'));
const root = await createRootCertificate({
  name: { commonName: 'Root', organization: 'Test' },
  signer,
  validity,
});
const url = 'http://pki.example.org/';
const day = 24 * 60;

/** The service, and users whose software tokens sign real reports. */
function useDesks(policy) {
  const identity = useIdentity(policy);
  const { service } = identity;

  /** Personalises a token and hands it over, and logs its user in. */
  async function newUser(earlier = undefined) {
    const member = { ...(earlier ?? (await identity.enrol())) };
    const desk = { skewDays: 0 };
    const drawer = new SoftwareTokens(join(folder, randomUUID()));
    const tokens = new Tokens(drawer, { now: () => addDays(service.now, desk.skewDays) });
    await drawer.manufacture('T-1');
    const serial = randomSerial();
    let { tokenPassword } = await tokens.personalise('T-1', member, async (csr) => {
      const certificate = await createUserCertificate(
        { signer, certificate: root },
        {
          ...{ serial, validity, holder: { ...member, organization: 'Bangko Halimbawa' } },
          publicKey: readSigningRequest(csr).publicKey,
          urls: { caIssuers: url, crl: url, ocsp: url },
        },
      );
      member.fingerprint = fingerprintOf(certificate);
      return { certificate: String(certificate), chain: [] };
    });
    const issued = {
      serial,
      fingerprint: member.fingerprint,
      tokenSerial: 'T-1',
      notAfter: validity.notAfter.toISOString(),
    };
    await service.perform(activities.recordCertificate, { userId: member.userId, issued });
    await service.perform(activities.admitCertificate, { serial });
    const { principal } = await identity.authenticate(await identity.logIn(member));

    const user = {
      ...{ member, tokens, desk, principal },
      state: async () => (await identity.authenticate(await identity.logIn(member))).tokenPassword,
      challenge: () => service.call(api.challengeToken, {}, principal),
      async choose(next) {
        await tokens.changePassword('T-1', tokenPassword, next);
        tokenPassword = next;
      },
      sign: async (applicationPassword = member.password, challenge = undefined) =>
        tokens.reportPassword(challenge ?? (await user.challenge()), tokenPassword, applicationPassword),
      send: (report, applicationPassword = member.password) =>
        service.call(api.reportTokenPassword, { applicationPassword, report }, principal),
      report: async () => user.send(await user.sign()),
      async replace(newPassword, report = undefined) {
        const { sessionToken } = await identity.logIn(member);
        await service.perform(lookups.replacePassword, {
          sessionToken,
          currentPassword: member.password,
          newPassword,
          report,
        });
        member.password = newPassword;
      },
    };
    return user;
  }
  return { ...identity, newUser };
}

describe('where tokens report their passwords', () => {
  const { service, newUser, wait, eventsAbout, enrol, logIn, authenticate } = useDesks({
    tokenPasswordReports: true,
  });
  async function choosing(password = 'Tubig-47') {
    const user = await newUser();
    await user.choose(password);
    return user;
  }

  test('B.3.1 a session is held until the token has reported a password of the user’s own, and a renewal holds it again', async () => {
    const nino = await newUser();
    expect(await nino.state()).toBe('unreported');
    await expect(nino.sign()).rejects.toMatchObject({ code: 'password-change-required', clause: 'B.3.1' });
    await nino.choose('Tubig-47');
    expect(await nino.state()).toBe('unreported');

    const { tokenPassword } = await nino.report();
    expect(tokenPassword).toEqual({ state: 'current', expiresAt: '2028-04-05T01:00:00.000Z' });
    expect(await nino.state()).toBe('current');
    expect(await eventsAbout(nino.member, 'token-password.changed')).toHaveLength(1);
    expect(await (await newUser(nino.member)).state()).toBe('unreported');
  });

  test('B.3.2 a report that was lost is made later with no second change, and the 30 days count from the change', async () => {
    const nino = await newUser();
    // Only the desk's count of the time between matters, not what its clock shows.
    nino.desk.skewDays = -400;
    await nino.choose('Tubig-47');
    await nino.sign();
    wait(10 * day);
    await nino.report();
    wait(20 * day - 1);
    expect(await nino.state()).toBe('current');
    wait(1);
    expect(await nino.state()).toBe('expired');

    nino.desk.skewDays -= 30;
    expect(await refused(nino.report())).toBe('token-password-change-required B.3.2');
    wait(1);
    await nino.choose('Bundok-58');
    expect((await nino.report()).tokenPassword.state).toBe('current');
  });

  test('B.3.2 a report counts once, soon, unaltered, and only for the certificate that signed it', async () => {
    const [nino, other] = [await choosing(), await choosing()];
    const detail = async (report) => (await refusalOf(nino.send(report))).detail;
    const late = await nino.sign();
    wait(10);
    expect(await detail(late)).toMatch(/too old/);

    const report = await nino.sign();
    expect(await detail({ ...report, ageSeconds: 0 })).toMatch(/signature does not hold/);
    expect(await detail({ ...report, signature: 'AAAA' })).toMatch(/signature does not hold/);
    const borrowed = await other.sign(nino.member.password, {
      ...(await nino.challenge()),
      fingerprint: other.member.fingerprint,
    });
    expect(await detail(borrowed)).toMatch(/not from the e-token that you logged in with/);
    expect(await detail({ ...borrowed, certificate: report.certificate })).toMatch(/signature does not hold/);
    expect(await nino.state()).toBe('unreported');

    const both = await Promise.allSettled([nino.send(report), nino.send(report)]);
    expect(both.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(await detail(report)).toMatch(/used already/);
  });

  test('B.3.2 a token password cannot be the application password, even if the desk is told another', async () => {
    const nino = await newUser();
    await nino.choose(nino.member.password);
    await expect(nino.sign()).rejects.toMatchObject({ code: 'password-refused', clause: 'B.3.2' });
    const report = await nino.sign(wrong);
    expect(await refused(nino.send(report))).toBe('password-report-refused B.3.2');
    expect(await faults(nino.send(report, wrong))).toEqual(['applicationPassword B.3.2.1']);
    expect(await eventsAbout(nino.member, 'login.failed')).toHaveLength(1);
    expect(await nino.state()).toBe('unreported');
  });

  test('B.3.2 a new application password needs the token’s word that it differs from the token’s own', async () => {
    const nino = await choosing();
    await nino.report();
    await expect(nino.sign('Tubig-47')).rejects.toMatchObject({ code: 'password-refused', clause: 'B.3.2' });
    for (const report of [undefined, await nino.sign('Bundok-58')])
      expect(await refused(nino.replace('Tubig-47', report))).toBe('password-report-refused B.3.2');
    expect(await eventsAbout(nino.member, 'password.changed')).toEqual([]);

    await nino.replace('Bundok-58', await nino.sign('Bundok-58'));
    expect(await authenticate(await logIn(nino.member))).toMatchObject({
      password: 'current',
      tokenPassword: 'current',
    });
    expect(await eventsAbout(nino.member, 'token-password.changed')).toHaveLength(1);
  });

  test('B.3.4.3.2 a renamed user’s new surname is refused in her token password, though her certificate lacks it', async () => {
    const nino = await newUser();
    const { participantId, userId } = nino.member;
    const stale = await nino.challenge();
    await service.perform(activities.changeDetails, {
      participantId,
      changes: { users: [{ userId, familyName: 'Lacson' }] },
    });
    await nino.choose('Lacson-47');
    await expect(nino.sign()).rejects.toThrow('Do not include your given, middle or family name.');
    expect(await refused(nino.send(await nino.sign(undefined, stale)))).toBe('password-report-refused B.3.2');
  });

  test('B.3.2.2.2 after a reset the session is held until a new password is reported', async () => {
    const nino = await choosing();
    await nino.report();
    const admin = await enrol('Pilar//Ong', {
      participantId: nino.member.participantId,
      roles: ['participant-admin'],
    });
    const { principal } = await authenticate(await logIn(admin));
    await service.perform(
      lookups.usePermit,
      await service.call(api.permitTokenReset, { userId: nino.member.userId }, principal),
    );
    expect(await nino.state()).toBe('unreported');
    expect(await refused(nino.report())).toBe('token-password-change-required B.3.1');
    wait(1);
    await nino.choose('Bundok-58');
    expect((await nino.report()).tokenPassword.state).toBe('current');
  });
});

describe('where they do not', () => {
  const { service, newUser, logIn } = useDesks({});

  test('no session is held and no report is needed, until the setting is turned on: then one report is enough', async () => {
    const nino = await newUser();
    await nino.choose('Tubig-47');
    await nino.replace('Bundok-58');
    expect(await nino.state()).toBeUndefined();
    expect((await logIn(nino.member)).session).not.toHaveProperty('tokenPassword');

    service.app.get(Context).policy.tokenPasswordReports = true;
    expect(await nino.state()).toBe('unreported');
    await nino.report();
    expect(await nino.state()).toBe('current');
  });
});
