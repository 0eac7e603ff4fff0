import { beforeEach, expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { bankId, holderOf, refusalOf, refused, useService } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { profiles } from '../app.module';
import { migrations } from '../migrations';

const service = useService(profiles, { migrations, each: true });
const ana = holderOf('user');
const { id: userId, username, participantId } = ana;

const catalogue = ['auction.bid', 'holdings.view', 'trade.report'].map((code) => ({ code, name: code }));
const saveGroup = (functions, group = {}) =>
  service.perform(activities.saveGroup, {
    group: { code: 'dealer', name: 'Dealer', letter: 'd', functions, newFunctions: catalogue, ...group },
  });
const holds = (code) => service.perform(lookups.holdsFunction, { userId, function: code });
const functionsOfAna = async () => (await service.call(api.getProfile, { userId }, ana)).functions;

beforeEach(async () => {
  await saveGroup(['auction.bid', 'holdings.view']);
  await service.perform(activities.joinGroup, { participantId, groupCode: 'dealer' });
  await service.perform(activities.createProfile, {
    participantId,
    userId,
    username,
    functions: ['holdings.view'],
  });
});

test('C.5 an amendment adds and deletes functions, and its event tells the difference', async () => {
  await service.perform(activities.amendProfile, { userId, add: ['auction.bid'], remove: ['holdings.view'] });
  expect([await holds('auction.bid'), await holds('holdings.view')]).toEqual([true, false]);
  expect((await service.published('profile.changed')).at(-1).details).toEqual({
    before: { functions: ['holdings.view'] },
    after: { functions: ['auction.bid'] },
  });
});

test('C.1.2.1 a function outside the group profile is not granted, and the event says so', async () => {
  await service.perform(activities.amendProfile, {
    userId,
    add: ['trade.report', 'auction.bid'],
    remove: [],
  });
  expect(await functionsOfAna()).toEqual(['auction.bid', 'holdings.view']);
  expect((await service.published()).at(-1).summary).toContain('no longer includes trade.report');
});

test('C.5 an amendment that would change nothing is refused, with the cause', async () => {
  const amending = service.perform(activities.amendProfile, {
    userId,
    add: ['trade.report'],
    remove: ['auction.bid'],
  });
  expect((await refusalOf(amending)).detail).toBe(
    'The amendment would change nothing. The group profile no longer includes trade.report.',
  );
  expect(await service.published('profile.changed')).toHaveLength(1);
});

test('C.2 a new function is refused if its code has meanwhile been given another meaning', async () => {
  const newFunctions = [{ code: 'auction.bid', name: 'Something else' }];
  expect(await refused(saveGroup([], { newFunctions }))).toBe('already-exists C.2');
});

test('C.2 a function taken from a group leaves its users, and does not come back with the function', async () => {
  await saveGroup([]);
  expect(await holds('holdings.view')).toBe(false);
  await saveGroup(['holdings.view']);
  expect(await functionsOfAna()).toEqual([]);
});

test('B.2.2.2 a group keeps its letter for good, and no other group may have it', async () => {
  await saveGroup([], { name: 'Primary dealer', letter: 'p' });
  expect((await service.perform(lookups.findGroups, {})).groups).toMatchObject([
    { name: 'Primary dealer', letter: 'd' },
  ]);
  expect(await refused(saveGroup([], { code: 'depository' }))).toBe('already-exists B.2.2.2');
});

test('BTr sees every group, and a participant only its own', async () => {
  await saveGroup([], { code: 'broker', name: 'Broker', letter: 'b' });
  const seenBy = async (caller) =>
    (await service.call(api.listGroups, {}, caller)).groups.map(({ code }) => code);
  expect([await seenBy(holderOf('auditor')), await seenBy(ana)]).toEqual([['broker', 'dealer'], ['dealer']]);
});

test('a profile is read by its user, her administrators and BTr, and by nobody else', async () => {
  const read = (caller) => service.call(api.getProfile, { userId }, caller);
  for (const role of ['participant-admin', 'signatory', 'auditor'])
    expect(await read(holderOf(role))).toEqual({ userId, functions: ['holdings.view'] });
  expect(await refused(read(holderOf('user')))).toBe('not-found');
  expect(await refused(read(holderOf('signatory', { participantId: randomUUID() })))).toBe('not-found');
});

test('C.3.2 a participant that leaves its group takes its users’ profiles with it', async () => {
  await service.perform(activities.leaveGroup, { participantId: bankId });
  expect(await service.perform(lookups.findProfile, { userId })).toBeNull();
  // The revocations that follow remove each profile again.
  await service.perform(activities.removeProfile, { userId });
  expect(await service.published('profile.changed')).toHaveLength(1);
});

test('C.2 with a new investor type a user keeps the functions that its group has too, and loses the others', async () => {
  await saveGroup(['holdings.view', 'trade.report'], { code: 'broker', name: 'Broker', letter: 'b' });
  await service.perform(activities.amendProfile, { userId, add: ['auction.bid'], remove: [] });
  expect((await service.call(api.listGroups, {}, ana)).investorTypes).toEqual([
    { code: 'broker', name: 'Broker' },
    { code: 'dealer', name: 'Dealer' },
  ]);
  expect(await service.perform(activities.readLetter, { groupCode: 'broker' })).toBe('b');

  await service.perform(activities.changeGroup, { participantId, groupCode: 'broker' });
  expect([await holds('auction.bid'), await holds('holdings.view')]).toEqual([false, true]);
  expect((await service.published('profile.changed')).at(-1)).toMatchObject({
    userId,
    details: {
      before: { functions: ['auction.bid', 'holdings.view'] },
      after: { functions: ['holdings.view'] },
    },
  });

  // From now on it is the new group that bounds her profile.
  await saveGroup([]);
  const cause = { requestId: randomUUID() };
  await service.perform(activities.amendProfile, {
    userId,
    add: ['auction.bid', 'trade.report'],
    remove: [],
    cause,
  });
  expect(await functionsOfAna()).toEqual(['holdings.view', 'trade.report']);
});
