import { expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { refused } from '@nross/testing';
import { DataSource } from 'typeorm';
import { useIdentity, wrong } from '../identity.fixture';
import { migrations } from '../migrations';

const { service, enrol, issue, logIn, wait } = useIdentity();

const used = async ({ userId }) => (await service.perform(lookups.findUser, { userId })).certificateUsed;
async function renew(member) {
  wait(60);
  Object.assign(member, await issue(member));
  await service.perform(activities.admitCertificate, { serial: member.serial });
}

test('B.4.2 each certificate counts as used only after a login with it and the password', async () => {
  const nino = await enrol();
  await logIn(nino);
  expect(await used(nino)).toBe(true);

  await renew(nino);
  await refused(logIn({ ...nino, password: wrong }));
  expect(await used(nino)).toBe(false);
  await logIn(nino);
  expect(await used(nino)).toBe(true);
});

test('B.4.2 at the upgrade, a stored certificate counts as used if its holder has logged in since its hand-over', async () => {
  const [never, once, before, since] = [await enrol(), await enrol(), await enrol(), await enrol()];
  for (const member of [once, before, since]) await logIn(member);
  for (const member of [before, since]) await renew(member);
  await logIn(since);

  const runner = service.get(DataSource).createQueryRunner();
  await runner.query(
    'DELETE FROM sessions; ALTER TABLE admissions DROP used; ALTER TABLE users DROP other_accounts',
  );
  await migrations
    .map((Migration) => new Migration())
    .find(({ name }) => name.startsWith('Used'))
    .up(runner);
  await runner.release();

  expect(await Promise.all([never, once, before, since].map(used))).toEqual([false, true, false, true]);
});
