import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { certificateAuthority, openAuthority } from '@nross/certificate-authority';
import { activities, api } from '@nross/contracts';
import { openLog, startService } from '@nross/platform';
import { createPrivateKey, randomUUID } from 'node:crypto';
import { insidesOf } from '../support/insides';
import { newSigningRequest, refused } from '../support/paperwork';
import { useSharedOffice } from '../support/sandbox';

let office, replica;
useSharedOffice((shared) => (office = shared));

// A second certificate authority on the sandbox's database, whose activities the test can call as Temporal would.
beforeAll(async () => {
  const { folder, ports, secrets, databaseUrl } = await insidesOf(process.env.NROSS_TEST_DATA);
  const { pki, events } = await folder.readEndpoints();
  const authority = await openAuthority(folder.file('keys', 'authority'), secrets.authorityPassphrase, pki);
  replica = await startService(certificateAuthority(authority), {
    listen: { host: '127.0.0.1', port: 22_400 },
    databaseUrl: databaseUrl('certificate-authority'),
    events:
      events === 'kafka'
        ? { kind: events, brokers: [`127.0.0.1:${ports.kafka}`] }
        : { kind: events, url: databaseUrl('events') },
    temporal: {
      address: `127.0.0.1:${ports.temporal}`,
      namespace: 'default',
      payloadKey: Buffer.from(secrets.payloadKey, 'base64'),
    },
    signingKey: createPrivateKey(secrets.signingKeys['certificate-authority']),
    peers: {},
    policy: office.stage.policy,
    now: () => new Date(),
    log: openLog(folder.file('logs', 'nross.log'), 'warn'),
  });
});
afterAll(() => replica.stop());

test('an activity retried after its commit, or during it, gets the first result', async () => {
  const officer = await office.holder('system-administrator');
  const [tokenSerial] = await office.stock(officer);
  const cause = { requestId: null, actor: null };
  const holder = {
    userId: randomUUID(),
    username: 'retdal01',
    givenName: 'Ana',
    familyName: 'Lacsamana',
    participantId: randomUUID(),
    participantName: 'Bangko Ulit',
  };
  const order = { holder, tokenSerial, csr: await newSigningRequest(), renews: null, cause };
  const issue = (input = order) => replica.perform(activities.issueCertificate, input);

  const [first, during] = await Promise.all([issue(), issue()]);
  expect([during, await issue()]).toEqual([first, first]);
  expect(await refused(issue({ ...order, csr: await newSigningRequest() }))).toBe(
    'certificate-exists B.4.3.2',
  );
  expect((await officer.call(api.listCertificates, { userId: holder.userId })).total).toBe(1);
  expect((await officer.call(api.getToken, { serial: tokenSerial })).custody).toHaveLength(2);

  await replica.perform(activities.revokeCertificate, { serial: first.serial, ground: 'uncollected', cause });
});
