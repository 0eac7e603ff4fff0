import { beforeAll, expect, test } from '@jest/globals';
import { activities } from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import { madeUp, useIdentity } from '../identity.fixture';

const { service, addUser, logIn, read } = useIdentity();

const bankOf = (shortName) => ({
  id: randomUUID(),
  name: 'Lumang Bangko',
  shortName,
  investorType: 'dealer',
  letter: 'd',
  status: 'active',
});
const userOf = ({ id: participantId }, username, admission = null) => ({
  ...madeUp('Ana//Cruz'),
  ...{ id: randomUUID(), participantId, username, password: 'Lumang-susi-1', admission },
});
const survey = (usernames) => service.perform(activities.surveyUsers, { usernames });

const bank = bankOf('luma');
const admission = {
  serial: '0A',
  fingerprint: 'earlier',
  tokenSerial: 'T-9',
  notAfter: '2029-01-01T00:00:00.000Z',
};
const [withToken, without] = [userOf(bank, 'lumadac17', admission), userOf(bank, 'lumadac03')];
beforeAll(() =>
  service.perform(activities.adoptUsers, { participants: [bank], users: [withToken, without] }),
);

test('B.2.1 a user who is taken over logs in with their old certificate and username, and an initial password', async () => {
  const { session } = await logIn({ ...withToken, ...admission });
  expect(session.user).toMatchObject({
    username: 'lumadac17',
    password: { state: 'initial' },
    certificate: { serial: '0A', state: 'active' },
  });
  expect((await read({ userId: without.id })).certificate).toBeNull();
});

test('B.2.2.4 new usernames count on from the highest that was taken over', async () => {
  expect((await addUser('Isko//Lacson', { participantId: bank.id })).username).toBe('lumadil18');
});

test('a move that fails halfway leaves nothing behind', async () => {
  const [before, other] = [await survey([]), bankOf('iba')];
  const users = [userOf(other, 'ibadac01'), userOf(other, withToken.username)];
  await expect(service.perform(activities.adoptUsers, { participants: [other], users })).rejects.toThrow(
    'users_username_key',
  );
  expect(await survey([])).toEqual(before);
});

test('a survey shows a leaver only when their username is asked for', async () => {
  await service.perform(activities.removeUser, { userId: without.id, ground: 'resigned' });
  const leavers = async (usernames) =>
    (await survey(usernames)).users.filter(({ status }) => status === 'removed');
  expect(await leavers([])).toEqual([]);
  expect(await leavers(['lumadac03'])).toMatchObject([{ id: without.id }]);
});
