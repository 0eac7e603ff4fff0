import { expect, test } from '@jest/globals';
import { activities } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { madeUp, useIdentity } from '../identity.fixture';

const { service, addBank, addUser, enrol, logIn, authenticate, read, eventsAbout } = useIdentity();

async function usernameOf(participantId, name, more = {}) {
  const input = { participantId, userId: randomUUID(), user: madeUp(name), ...more };
  return (await service.perform(activities.createUser, input)).username;
}
const remove = ({ userId }) => service.perform(activities.removeUser, { userId, ground: 'resigned' });
const edit = ({ participantId, userId }, fields) =>
  service.perform(activities.changeDetails, { participantId, changes: { users: [{ userId, ...fields }] } });

test('B.2.2.4 users are numbered as they come, or as was set aside, and no number is used twice', async () => {
  const participantId = await addBank({ shortName: 'una' });
  const leaver = await addUser('Ana/Bautista/Cruz', { participantId });
  await remove(leaver);
  const { first } = await service.perform(activities.reserveOrders, { participantId, count: 2 });

  expect([
    leaver.username,
    await usernameOf(participantId, 'Ana/Bautista/Cruz'),
    await usernameOf(participantId, 'Isko//Lacson', { order: first + 1 }),
    await usernameOf(participantId, 'Ligaya//Dimaano', { order: first, initials: 'lsd' }),
  ]).toEqual(['unadabc01', 'unadabc04', 'unadil03', 'unadlsd02']);
});

test('B.2.2.4 each participant counts its own users from 01, and goes on past 99', async () => {
  const [large, small] = [await addBank({ shortName: 'laki' }), await addBank({ shortName: 'liit' })];
  await service.perform(activities.reserveOrders, { participantId: large, count: 98 });
  const usernames = [];
  for (const participantId of [large, small, large, small])
    usernames.push(await usernameOf(participantId, 'Ana//Cruz'));
  expect(usernames).toEqual(['lakidac99', 'liitdac01', 'lakidac100', 'liitdac02']);
});

test('B.2.2.4 users who are created at once get a number each', async () => {
  const participantId = await addBank({ shortName: 'dala' });
  const usernames = await Promise.all([1, 2, 3].map(() => usernameOf(participantId, 'Ana//Cruz')));
  expect(usernames.sort()).toEqual(['daladac01', 'daladac02', 'daladac03']);
});

test('B.2.2 a username that another participant has takes the next number', async () => {
  expect(await usernameOf(await addBank({ shortName: 'tad' }), 'Ana//Cruz')).toBe('taddac01');
  expect(await usernameOf(await addBank({ shortName: 'ta' }), 'Dina/Abad/Cruz')).toBe('taddac02');
});

test('C.3.1 a user who is endorsed at the instant of a suspension gets her username, and no certificate until it ends', async () => {
  const participantId = await addBank();
  const become = (status) => service.perform(activities.changeParticipantStatus, { participantId, status });
  await become('suspended');
  const { userId, username } = await addUser('Ana//Cruz', { participantId });
  const issue = () => service.perform(activities.confirmHolder, { userId, kind: 'user-enrolment' });
  expect(await refused(issue())).toBe('participant-status C.3');
  await become('active');
  expect(await issue()).toMatchObject({ username });
});

test('C.3.2 a terminated participant gets no new user', async () => {
  const participantId = await addBank();
  await service.perform(activities.changeParticipantStatus, { participantId, status: 'terminated' });
  expect((await refusalOf(usernameOf(participantId, 'Ana//Cruz'))).code).toBe('participant-status');
});

test('A.1.3 two users of a participant never share an e-mail address, but a leaver’s is free again', async () => {
  const [participantId, email] = [await addBank(), 'desk@sandbox.example'];
  const [ana, isko] = [
    await addUser('Ana//Cruz', { participantId, email }),
    await addUser('Isko//Lacson', { participantId }),
  ];
  expect(await refused(addUser('Dina//Abad', { participantId, email }))).toBe('already-exists A.1.3');
  expect(await refused(edit(isko, { email }))).toBe('already-exists A.1.3');

  await remove(ana);
  await edit(isko, { email });
  expect((await read(isko)).email).toBe(email);
});

test('A.1.3 a change of details is announced with what it replaced, and reaches no other participant’s user', async () => {
  const [ana, outsider] = [await addUser('Ana//Cruz'), await addUser('Isko//Lacson')];
  const users = [ana, outsider].map(({ userId }) => ({ userId, familyName: 'Reyes' }));
  await service.perform(activities.changeDetails, {
    participantId: ana.participantId,
    changes: { name: 'Bagong Bangko', users },
  });

  expect(await read(ana)).toMatchObject({
    familyName: 'Reyes',
    participantName: 'Bagong Bangko',
    username: ana.username,
  });
  expect((await read(outsider)).familyName).toBe('Lacson');
  expect((await service.published()).slice(-2).map(({ name, details }) => [name, details])).toEqual([
    ['participant.changed', { before: { name: 'Bangko Halimbawa' }, after: { name: 'Bagong Bangko' } }],
    ['user.changed', { before: { familyName: 'Cruz' }, after: { familyName: 'Reyes' } }],
  ]);
});

test('B.4.5.2.3.1 a user who is removed loses their session and password, and is announced once', async () => {
  const nino = await enrol();
  const session = await logIn(nino);
  await Promise.all([remove(nino), remove(nino)]);

  expect((await refusalOf(authenticate(session))).code).toBe('token-revoked');
  expect(await read(nino)).toMatchObject({ status: 'removed', password: { state: 'none' } });
  expect(await eventsAbout(nino, 'user.removed')).toMatchObject([{ clause: 'B.4.5.2.3.1' }]);
});

test('C.1 the last holder of a BTr role stays until a successor has logged in', async () => {
  const asAuditor = { participantId: await addBank({ id: treasuryId }), roles: ['auditor'] };
  const [serving, successor] = [await enrol('Ana//Cruz', asAuditor), await enrol('Isko//Lacson', asAuditor)];
  await logIn(serving);
  expect(await refused(remove(serving))).toBe('last-holder C.1');
  expect(await refused(edit(serving, { roles: ['approving-officer'] }))).toBe('last-holder C.1');

  await logIn(successor);
  const removals = await Promise.allSettled([remove(serving), remove(successor)]);
  expect(removals.map(({ reason }) => reason?.problem.code ?? 'removed').sort()).toEqual([
    'last-holder',
    'removed',
  ]);
});
