import { expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { auditor, useIdentity } from '../identity.fixture';

const { service, addBank, addUser } = useIdentity();
const find = () => service.perform(lookups.findIrregularities, {});
const remove = ({ userId }) => service.perform(activities.removeUser, { userId, ground: 'resigned' });

test('C.1 a stored Auditor who holds an acting role is found, in one account or in two', async () => {
  const participantId = await addBank({ id: treasuryId, shortName: 'btr' });
  const officer = (name, ...roles) => addUser(name, { participantId, roles });
  const [reads, acts] = [
    await officer('Ana//Cruz', 'auditor'),
    await officer('Ana//Cruz', 'approving-officer'),
  ];
  await officer('Berto//Diaz', 'approving-officer');
  expect(await find()).toEqual({
    actingAuditors: [],
    withoutAdmin: [],
    withoutSignatory: [],
    sharedNames: [],
  });

  const both = await officer('Olga//Luma', 'auditor', 'system-administrator');
  expect((await find()).actingAuditors).toEqual([`Olga Luma (${both.username})`]);
  await remove(both);
  const accounts = { userId: acts.userId, otherUserId: reads.userId, name: 'Ana Cruz' };
  await service.perform(lookups.joinAccounts, { ...accounts, requestId: null, actor: auditor });
  expect((await find()).actingAuditors).toEqual([`Ana Cruz (${reads.username})`]);
});

test('B.4.3.6 a participant with no admin, no signatory or another’s name is found, until it is terminated', async () => {
  const first = await addBank({ name: 'Bangko Una', shortName: 'una' });
  const second = await addBank({ name: 'Bangko Uña', shortName: 'dos' });
  await addUser('Luz//Mercado', { participantId: first, roles: ['participant-admin'] });
  await addUser('Ramon//Uy', { participantId: second, roles: ['signatory'] });
  await remove(await addUser('Isko//Lacson', { participantId: first, roles: ['signatory'] }));
  const found = await find();
  expect(found).toMatchObject({ withoutAdmin: ['Bangko Uña (dos)'], withoutSignatory: ['Bangko Una (una)'] });
  expect(found.sharedNames.sort()).toEqual(['Bangko Una (una)', 'Bangko Uña (dos)']);

  await service.perform(activities.changeParticipantStatus, { participantId: second, status: 'terminated' });
  expect(await find()).toMatchObject({ withoutAdmin: [], sharedNames: [] });
});
