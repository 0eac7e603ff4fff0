import { expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { holderOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { useIdentity } from '../identity.fixture';

const { service, addBank, enrol, logIn, authenticate, eventsAbout, wait } = useIdentity();
const principalOf = async (member) => (await authenticate(await logIn(member))).principal;
const permitFor = ({ userId }, caller) => service.call(api.permitTokenReset, { userId }, caller);
const use = (permit) => service.perform(lookups.usePermit, permit);

async function newBank() {
  const nino = await enrol();
  const pilar = await enrol('Pilar//Ong', {
    participantId: nino.participantId,
    roles: ['participant-admin'],
  });
  return { nino, pilar, admin: await principalOf(pilar) };
}

test('B.3.2.2.2 a reset is recorded in the Participant Admin’s name, once, and ends the user’s sessions', async () => {
  const { nino, admin } = await newBank();
  const session = await logIn(nino);
  const permit = await permitFor(nino, admin);
  // A wrong Participant Admin password gets no further than this.
  expect(await eventsAbout(nino, 'token-password.reset')).toEqual([]);
  await authenticate(session);

  const both = await Promise.allSettled([use(permit), use(permit)]);
  expect(both.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect(await eventsAbout(nino, 'token-password.reset')).toMatchObject([
    {
      actor: { id: admin.id },
      summary: 'Pilar Ong reset the e-token password of Niño Reyes Peñaflor, who must now replace it.',
      details: { serial: nino.serial, tokenSerial: 'T-1' },
    },
  ]);
  expect(await refused(authenticate(session))).toBe('not-logged-in B.1.2');
});

test('B.3.2.2.2 a permit is for one token, for two minutes, and ends with its holder’s access', async () => {
  const { nino, pilar, admin } = await newBank();
  const refusal = 'not-logged-in B.3.2.2.2';
  const permit = await permitFor(nino, admin);
  expect(await refused(use({ ...permit, fingerprint: pilar.fingerprint }))).toBe(refusal);
  expect(await refused(use({ ...permit, permit: 'made-up' }))).toBe(refusal);
  wait(2);
  expect(await refused(use(permit))).toBe(refusal);

  const another = await permitFor(nino, admin);
  await service.perform(activities.withdrawAdmission, { serial: pilar.serial });
  expect(await refused(use(another))).toBe(refusal);
  expect(await eventsAbout(nino, 'token-password.reset')).toEqual([]);
});

test('B.3.2.2.2 there is no permit for another participant’s user, or for a token that is reported', async () => {
  const { nino, admin } = await newBank();
  expect(await refused(permitFor(await enrol(), admin))).toBe('not-found');
  await service.perform(lookups.blockCertificates, {
    userIds: [nino.userId],
    serials: [],
    requestId: randomUUID(),
    actor: admin,
  });
  expect(await refused(permitFor(nino, admin))).toBe('not-eligible B.3.2.2.2');
});

test('B.3.2.2.2 a System Administrator stands in for a Participant Admin, unless he could learn both passwords', async () => {
  const { pilar } = await newBank();
  const participantId = await addBank({ id: treasuryId });
  const officer = await principalOf(
    await enrol('Fe//Salonga', { participantId, roles: ['system-administrator'] }),
  );
  await use(await permitFor(pilar, officer));
  expect(await eventsAbout(pilar, 'token-password.reset')).toMatchObject([{ actor: { id: officer.id } }]);

  const twoRoles = holderOf('system-administrator', {
    roles: ['system-administrator', 'user-administrator'],
  });
  expect(await refused(permitFor(pilar, twoRoles))).toBe('both-passwords B.3.1');
});
