import { expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { holderOf, refusalOf, refused } from '@nross/testing';
import { auditor, inManila, useIdentity } from '../identity.fixture';

const { service, addBank, addUser, enrol, logIn, authenticate } = useIdentity();

const setStatus = (participantId, status) =>
  service.perform(activities.changeParticipantStatus, { participantId, status });

test('B.2.2.1 a short name belongs to one participant', async () => {
  const isTaken = () => service.perform(lookups.isShortNameTaken, { shortName: 'isa' });
  expect(await isTaken()).toBe(false);
  await addBank({ shortName: 'isa' });

  expect(await isTaken()).toBe(true);
  expect(await refused(addBank({ shortName: 'ISA' }))).toBe('already-exists B.2.2.1');
});

test('C.3 an open session is refused during a suspension, works after it, and ends for good with a termination', async () => {
  const nino = await enrol();
  const { participantId } = nino;
  const session = await logIn(nino);

  await setStatus(participantId, 'suspended');
  expect((await refusalOf(authenticate(session))).code).toBe('participant-disabled');
  await setStatus(participantId, 'active');
  await authenticate(session);
  await setStatus(participantId, 'terminated');
  expect(await refused(authenticate(session))).toBe('participant-disabled C.3.2');
  expect(await refused(setStatus(participantId, 'active'))).toBe('participant-status C.3.2');

  const events = (await service.published('participant.status-changed')).filter(
    (event) => event.participantId === participantId,
  );
  expect(events.map(({ clause }) => clause)).toEqual(['C.3.1', 'C.3', 'C.3.2']);
});

test('A.3 a participant shows the periods of continuity access that have not ended', async () => {
  const participantId = await addBank();
  const periods = ['2028-03-07', '2028-03-08'].map((date) => ({
    from: inManila(date, '08:00').toISOString(),
    until: inManila(date, '17:00').toISOString(),
  }));
  const shown = async () => (await service.perform(lookups.findParticipant, { participantId })).continuity;
  for (const period of periods)
    await service.perform(activities.grantContinuity, { participantId, ...period });
  expect(await shown()).toEqual(periods);

  service.now = inManila('2028-03-07', '17:00');
  expect(await shown()).toEqual([periods[1]]);
});

test('BTr lists and reads every participant, and a participant only itself', async () => {
  const [own, other] = [
    await addBank({ name: 'Kooperatiba Biñan' }),
    await addBank({ name: 'Kooperatiba Agno' }),
  ];
  await setStatus(other, 'suspended');
  const admin = holderOf('participant-admin', { participantId: own });
  const listed = async (query, caller) =>
    (await service.call(api.listParticipants, query, caller)).items.map(({ id }) => id);

  expect(await listed({ search: 'kooperatiba' }, auditor)).toEqual([other, own]);
  expect(await listed({ search: 'kooperatiba', status: 'suspended' }, auditor)).toEqual([other]);
  expect(await listed({}, admin)).toEqual([own]);
  expect((await service.call(api.getParticipant, { participantId: other }, auditor)).name).toBe(
    'Kooperatiba Agno',
  );
  expect(await refused(service.call(api.getParticipant, { participantId: other }, admin))).toBe('not-found');
});

test('A.3 continuity access for all reaches every participant that is not terminated, and tells each', async () => {
  const ids = [await addBank(), await addBank(), await addBank()];
  await setStatus(ids[1], 'suspended');
  await setStatus(ids[2], 'terminated');
  const [from, until] = ['08:00', '17:00'].map((time) => inManila('2028-03-20', time).toISOString());
  await service.perform(activities.grantContinuity, {
    participantId: treasuryId,
    from,
    until,
    allParticipants: true,
  });

  const found = await Promise.all(
    ids.map((participantId) => service.perform(lookups.findParticipant, { participantId })),
  );
  expect(found.map(({ continuity }) => continuity)).toEqual([[{ from, until }], [{ from, until }], []]);
  const told = (await service.published('continuity.granted')).map(({ participantId }) => participantId);
  expect(ids.map((id) => told.includes(id))).toEqual([true, true, false]);
});

test('B.2.2.2 with a new investor type usernames and tokens stay, and new users get its letter', async () => {
  const participantId = await addBank({ shortName: 'ulap' });
  const nino = await enrol('Niño/Reyes/Peñaflor', { participantId });
  await service.perform(activities.changeDetails, {
    participantId,
    changes: { investorType: 'broker' },
    letter: 'b',
  });

  expect((await logIn(nino)).session).toMatchObject({
    user: { username: 'ulapdnrp01' },
    participant: { investorType: 'broker' },
  });
  expect((await addUser('Ana/Lim/Cruz', { participantId })).username).toBe('ulapbalc02');
});

test('a removed user is a recipient only of what is meant for her even so', async () => {
  const { userId, participantId } = await addUser();
  await service.perform(activities.removeUser, { userId, ground: 'uncollected' });
  const list = (more) =>
    service.perform(lookups.listRecipients, { participantId, roles: [], userIds: [userId], ...more });
  expect(await list({})).toEqual([]);
  expect(await list({ evenIfRemoved: true })).toMatchObject([{ id: userId }]);
});
