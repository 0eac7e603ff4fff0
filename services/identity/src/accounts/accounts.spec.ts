import { beforeAll, expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { holderOf, refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { auditor, useIdentity } from '../identity.fixture';

const { service, addBank, addUser, issue, wait } = useIdentity();

/** One bank, whose users' family names say what has become of their certificates. */
const users = {};
let participantId, outsider;

beforeAll(async () => {
  participantId = await addBank({ representatives: [{ name: 'Oscar Peña' }] });
  for (const state of ['active', 'awaiting-hand-over', 'blocked', 'expired', 'revoked']) {
    users[state] = await addUser(`Ana//${state}`, { participantId });
    const { serial } = await issue(users[state], state === 'expired' ? 1 : 730);
    if (state !== 'awaiting-hand-over') await service.perform(activities.admitCertificate, { serial });
    if (state === 'revoked') await service.perform(activities.withdrawAdmission, { serial });
    if (state === 'blocked')
      await service.perform(lookups.blockCertificates, {
        serials: [serial],
        requestId: randomUUID(),
        actor: auditor,
      });
  }
  users.admin = await addUser('Niño//Peñaflor', { participantId, roles: ['participant-admin'] });
  users.leaver = await addUser('Isko//Umalis', { participantId, roles: ['participant-admin'] });
  await service.perform(activities.removeUser, { userId: users.leaver.userId, ground: 'resigned' });
  outsider = await addUser('Dina//Dayuhan', { roles: ['participant-admin'] });
});

const list = async (query, caller = auditor) => (await service.call(api.listUsers, query, caller)).items;
const familyNames = async (query, caller) => (await list(query, caller)).map(({ familyName }) => familyName);

test('a list that is filtered by a certificate’s state holds those who are shown in that state', async () => {
  wait(24 * 60);
  for (const certificate of ['active', 'awaiting-hand-over', 'blocked', 'expired', 'revoked'])
    expect(await list({ certificate })).toMatchObject([
      { familyName: certificate, certificate: { state: certificate } },
    ]);
});

test('users are found by role, status and name, with or without accents', async () => {
  expect(await familyNames({ role: 'participant-admin' })).toEqual(['Dayuhan', 'Peñaflor', 'Umalis']);
  expect(await familyNames({ status: 'removed' })).toEqual(['Umalis']);
  expect(await familyNames({ search: 'PENAFLOR nino' })).toEqual(['Peñaflor']);
});

test('a participant lists and reads its own users alone', async () => {
  const caller = holderOf('participant-admin', { participantId: outsider.participantId });
  const read = ({ userId }) => service.call(api.getUser, { userId }, caller);

  expect(await familyNames({}, caller)).toEqual(['Dayuhan']);
  expect((await read(outsider)).username).toBe(outsider.username);
  expect(await refused(list({ participantId }, caller))).toBe('not-found');
  expect(await refusalOf(read(users.admin))).toEqual(await refusalOf(read({ userId: randomUUID() })));
});

test('a roll has every user that a participant ever had, and a memo only those who are enrolled', async () => {
  const idsOf = (people) => people.map(({ id, userId }) => userId ?? id).sort();
  const everyone = Object.values(users);

  expect(idsOf((await service.perform(lookups.findRoll, { participantId })).users)).toEqual(idsOf(everyone));
  expect(idsOf(await service.perform(activities.noteEnrolled, { participantId }))).toEqual(
    idsOf(everyone.filter((user) => user !== users.leaver)),
  );
  expect(await service.perform(lookups.findRoll, { participantId: randomUUID() })).toBeNull();
});

test('a notice goes to those it names, and to its roles at BTr and at its participant, but to no leaver', async () => {
  const officer = await addUser('Zenaida//Tala', {
    participantId: await addBank({ id: treasuryId }),
    roles: ['auditor'],
  });
  const recipients = await service.perform(lookups.listRecipients, {
    participantId,
    roles: ['participant-admin', 'auditor'],
    userIds: [users.active.userId, users.leaver.userId],
  });
  expect(recipients.map(({ id }) => id).sort()).toEqual(
    [officer, users.admin, users.active].map(({ userId }) => userId).sort(),
  );
});

test('the staff are BTr’s officers, and the admins and signatories of the named participants that have access', async () => {
  const suspended = await addBank();
  await addUser('Sara//Tigil', { participantId: suspended, roles: ['signatory'] });
  await service.perform(activities.changeParticipantStatus, {
    participantId: suspended,
    status: 'suspended',
  });
  const staff = await service.perform(lookups.listStaff, { participantIds: [participantId, suspended] });
  expect(staff.map(({ familyName }) => familyName).sort()).toEqual(['Peñaflor', 'Tala']);
});

test('B.4.3.5 no certificate is issued to a user whose token is reported, or who has left', async () => {
  const confirm = ({ userId }) =>
    service.perform(activities.confirmHolder, { userId, kind: 'certificate-renewal' });
  expect(await confirm(users.active)).toMatchObject({
    familyName: 'active',
    participantName: 'Bangko Halimbawa',
  });
  expect(await refused(confirm(users.blocked))).toBe('not-eligible B.4.3.5');
  expect(await refused(confirm(users.leaver))).toBe('not-eligible B.4.5.2.3.1');
});

test('B.4.6.1.2 a token is collected by its user or a listed representative, however the name is typed', async () => {
  const collect = (representative) =>
    service.perform(activities.confirmCollector, { userId: users.admin.userId, representative });
  expect([await collect(), await collect('OSCAR PENA')]).toEqual([
    { name: 'Niño Peñaflor' },
    { name: 'Oscar Peña' },
  ]);
  expect((await refusalOf(collect('Oscar Reyes'))).code).toBe('not-a-representative');
});
