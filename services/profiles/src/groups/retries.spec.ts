import { expect, test } from '@jest/globals';
import { activities } from '@nross/contracts';
import { bankId, useService } from '@nross/testing';
import { createHash, randomUUID } from 'node:crypto';
import { profiles } from '../app.module';
import { migrations } from '../migrations';

const service = useService(profiles, { migrations, each: true });
const cause = { requestId: randomUUID(), actor: null };
const dealer = { code: 'dealer', name: 'Dealer', letter: 'd', functions: [] };
const joining = { participantId: bankId, groupCode: 'dealer', cause };
const releasedKey = `joinGroup/${createHash('sha256').update(JSON.stringify(joining)).digest('hex')}`;

test('an activity that is sent again in other words, or at once, has its effect once', async () => {
  const save = (name) => service.perform(activities.saveGroup, { group: { ...dealer, name }, cause });
  await Promise.all([save('Dealer'), save('Dealer')]);
  await save('Dealers');
  expect(await service.published('group.saved')).toHaveLength(1);
});

test('the same change for another request is no retry', async () => {
  await service.perform(activities.saveGroup, { group: dealer });
  await service.perform(activities.saveGroup, { group: dealer });
  expect(await service.published('group.saved')).toHaveLength(2);
});

test('an effect that the first release recorded is not repeated, and its result is given each time', async () => {
  await service.sql(`INSERT INTO profiles.receipts VALUES ($1, '{"letter": "q"}')`, [releasedKey]);
  const join = () => service.perform(activities.joinGroup, joining);
  expect([await join(), await join()]).toEqual([{ letter: 'q' }, { letter: 'q' }]);
  expect(await service.published()).toEqual([]);
});

test('a replica of the first release finds the effects that this one records', async () => {
  await service.perform(activities.saveGroup, { group: dealer });
  await service.perform(activities.joinGroup, joining);
  expect(await service.sql('SELECT result FROM profiles.receipts WHERE key = $1', [releasedKey])).toEqual([
    { result: { letter: 'd' } },
  ]);
});
