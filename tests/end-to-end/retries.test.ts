import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { DataFolder } from '@nross/cli';
import { partConfigsOf, planOf, serversOf, startServicePart } from '@nross/cli/start';
import { activities, api } from '@nross/contracts';
import { Monitor, openLog } from '@nross/platform';
import { randomUUID } from 'node:crypto';
import { newSigningRequest, refused } from '../support/paperwork';
import { useSharedOffice } from '../support/sandbox';

let office, replica;
useSharedOffice((shared) => (office = shared));

// A second certificate authority on the sandbox's database, whose activities the test can call as Temporal would.
beforeAll(async () => {
  const plan = await planOf(new DataFolder(process.env.NROSS_TEST_DATA));
  const configs = await partConfigsOf(plan, await serversOf(plan), () => []);
  replica = await startServicePart(
    configs.find(({ part }) => part === 'certificate-authority'),
    { host: '127.0.0.1', port: 22_400 },
    {
      now: () => new Date(),
      log: openLog(plan.folder.file('logs', 'nross.log'), 'warn'),
      monitor: new Monitor(),
      neighbours: new Map(),
    },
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
