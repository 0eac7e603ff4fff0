import { beforeAll, expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { holderOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { madeUp, useIdentity } from '../identity.fixture';

const { service, addBank, enrol, logIn, authenticate, read, eventsAbout } = useIdentity();
const actor = holderOf('user-administrator');
beforeAll(() => addBank({ id: treasuryId }));

const join = ({ userId }, other) =>
  service.perform(lookups.joinAccounts, {
    userId,
    name: 'Ana Cruz',
    otherUserId: other.userId,
    requestId: null,
    actor,
  });
const separate = ({ userId }, by = holderOf('approving-officer')) =>
  service.call(api.separateAccount, { userId, reason: 'They are cousins.' }, by);
const othersOf = async (user) => (await read(user)).otherAccounts?.toSorted();
const ids = (...users) => users.map(({ userId }) => userId).sort();

test('C.1.1 accounts are one person’s from the next call on, also one that is created after the confirmation', async () => {
  const [first, second, third] = [await enrol(), await enrol(), { userId: randomUUID() }];
  const session = await logIn(first);
  await Promise.all([join(second, first), join(third, second), join(second, first)]);
  expect((await authenticate(session)).principal.otherAccounts.toSorted()).toEqual(ids(second, third));

  await service.perform(activities.createUser, {
    ...third,
    participantId: first.participantId,
    user: madeUp('Ana//Cruz'),
  });
  expect(await othersOf(third)).toEqual(ids(first, second));
  expect(await eventsAbout(first, 'accounts.joined')).toMatchObject([{ actor: { id: actor.id } }]);
});

test('C.1.1 a mistaken confirmation is taken back, but not by the person whom it is about', async () => {
  const [first, second, third] = [await enrol(), await enrol(), await enrol()];
  await join(second, first);
  await join(third, first);
  const herself = holderOf('approving-officer', { id: second.userId, otherAccounts: ids(first, third) });
  expect(await refused(separate(first, herself))).toBe('own-request C.1.1');

  await separate(first);
  expect([await othersOf(first), await othersOf(second)]).toEqual([undefined, ids(third)]);
  expect(await eventsAbout(first, 'accounts.separated')).toHaveLength(1);
});

test('C.1 the last holder of a BTr role is not removed on the strength of her other account', async () => {
  const asAuditor = { participantId: treasuryId, roles: ['auditor'] };
  const [first, second] = [await enrol('Ana//Cruz', asAuditor), await enrol('Ana//Cruz', asAuditor)];
  for (const one of [first, second]) await logIn(one);
  await join(second, first);
  const remove = () => service.perform(activities.removeUser, { userId: first.userId, ground: 'resigned' });
  expect(await refused(remove())).toBe('last-holder C.1');
  await separate(first);
  await remove();
});

test('C.1.1 officers are not joined if no Approving Officer would be left to take it back', async () => {
  const officer = (role) => enrol('Eva//Santos', { participantId: treasuryId, roles: [role] });
  const evaluator = await officer('user-administrator');
  const [one, other] = [await officer('approving-officer'), await officer('approving-officer')];

  await join(evaluator, one);
  expect(await refused(join(other, evaluator))).toBe('last-holder C.1.1');
  expect(await othersOf(other)).toBeUndefined();

  const atBank = await enrol();
  await join(atBank, other);
  expect(await othersOf(other)).toEqual(ids(atBank));
});
