import { expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { holderOf, refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { madeUp, useIdentity } from '../identity.fixture';

const { service, addBank, addUser, eventsAbout } = useIdentity();

const perform = (activity, input) =>
  service.perform(activity, { ...input, cause: { requestId: randomUUID() } });
const edit = ({ participantId, userId }, fields) =>
  perform(activities.changeDetails, { participantId, changes: { users: [{ userId, ...fields }] } });
async function twoOf(role) {
  const details = { participantId: await addBank(), roles: [role] };
  return [await addUser('Ana//Cruz', details), await addUser('Isko//Lacson', details)];
}

test.each(['signatory', 'participant-admin'])(
  'B.4.3.6 of two demotions that take effect at once, one leaves a %s',
  async (role) => {
    const results = await Promise.allSettled(
      (await twoOf(role)).map((user) => edit(user, { roles: ['user'] })),
    );
    expect(results.map(({ reason }) => reason?.problem.code ?? 'done').sort()).toEqual([
      'done',
      'last-holder',
    ]);
  },
);

test('a change of details or of status that would do nothing, or a period that has passed, is refused with the cause', async () => {
  const ana = await addUser('Ana//Cruz');
  const { participantId } = ana;
  expect((await refusalOf(edit(ana, { familyName: 'Cruz', roles: ['user'] }))).detail).toContain(
    'Nothing is left to change',
  );
  expect(
    (await refusalOf(perform(activities.changeParticipantStatus, { participantId, status: 'active' })))
      .detail,
  ).toBe('Bangko Halimbawa is active already.');
  const period = { from: '2028-03-01T00:00:00Z', until: service.now.toISOString() };
  expect(await refused(perform(activities.grantContinuity, { participantId, ...period }))).toBe(
    'not-eligible A.3',
  );
});

test('A.3 continuity access that is endorsed at the instant of a suspension is kept for the reinstatement', async () => {
  const participantId = await addBank();
  const period = { from: '2028-03-01T00:00:00.000Z', until: '2028-04-01T00:00:00.000Z' };
  const grant = () => perform(activities.grantContinuity, { participantId, ...period });
  await perform(activities.changeParticipantStatus, { participantId, status: 'suspended' });
  await grant();
  expect((await service.perform(lookups.findParticipant, { participantId })).continuity).toEqual([period]);
  await perform(activities.changeParticipantStatus, { participantId, status: 'terminated' });
  expect(await refused(grant())).toBe('participant-status C.3');
});

test('B.4.3.6 the removal of the last Participant Admin is announced', async () => {
  const counts = [];
  for (const { userId } of await twoOf('participant-admin')) {
    await perform(activities.removeUser, { userId, ground: 'resigned' });
    counts.push((await service.published('participant.left-without-admin')).length);
  }
  expect(counts).toEqual([0, 1]);
});

test('B.2.2 a username is logged as made by the User Administrator, and not by the endorser', async () => {
  const [madeBy, actor] = [holderOf('user-administrator'), holderOf('approving-officer')];
  const input = { participantId: await addBank(), userId: randomUUID(), user: madeUp('Ana//Cruz') };
  await service.perform(activities.createUser, { ...input, madeBy, cause: { actor } });
  expect(await eventsAbout(input, 'user.created')).toMatchObject([{ actor: { id: madeBy.id } }]);
});

test('A.1.1 a participant’s name is found whatever its case, accents and punctuation', async () => {
  const id = await addBank({ name: 'Bangko Parañaque, Inc.' });
  const named = (name) => service.perform(lookups.findParticipantsNamed, { name });
  expect([await named('BANGKO PARANAQUE INC'), await named('Bangko Pasay')]).toMatchObject([[{ id }], []]);
});
