import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { openLog } from '@nross/platform';
import { randomUUID } from 'node:crypto';
import { newSigningRequest, refused } from '../support/paperwork';
import { startReplica } from '../support/replica';
import { useSharedOffice } from '../support/sandbox';

let office, replica;
useSharedOffice((shared) => (office = shared));

// A second certificate authority on the sandbox's database, whose activities the test can call as Temporal would.
beforeAll(async () => {
  const { folder } = office.stage;
  replica = await startReplica(
    folder.path,
    'certificate-authority',
    22_400,
    openLog(folder.file('logs', 'nross.log'), 'warn'),
  );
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
