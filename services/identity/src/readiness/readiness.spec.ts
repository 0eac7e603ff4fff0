import { beforeAll, describe, expect, test } from '@jest/globals';
import { activities, api, lookups } from '@nross/contracts';
import { addDays, treasuryId } from '@nross/policy';
import { holderOf } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { auditor, useIdentity, wrong } from '../identity.fixture';
import { CustodiansService } from './custodians.service';
import { RoleCoverService } from './role-cover.service';

const { service, addBank, enrol, logIn, resetPassword } = useIdentity();
const readiness = () => service.call(api.getReadiness, {}, auditor);

describe('the watch on BTr’s roles', () => {
  const officers = {};
  let told = 0;
  /** The warnings since the last look, as two replicas that look at once give them. */
  async function look() {
    const watch = service.get(RoleCoverService);
    await Promise.all([watch.warnOfFalls(), watch.warnOfFalls()]);
    const warnings = (await service.published('role.short')).slice(told);
    told += warnings.length;
    return warnings.map(({ summary }) => summary);
  }
  async function lock(member) {
    for (let tries = 0; tries < 5; tries++)
      await logIn({ ...member, password: wrong }).catch(() => undefined);
  }

  beforeAll(() => addBank({ id: treasuryId, shortName: 'btr' }));

  test('nobody is warned while the first officers are being enrolled', async () => {
    const roles = ['user-administrator', 'approving-officer', 'system-administrator'];
    for (const [index, name] of ['Ana', 'Bea', 'Cora', 'Dina', 'Eva', 'Fe'].entries()) {
      officers[name] = await enrol(`${name}//Reyes`, {
        participantId: treasuryId,
        roles: [roles[index >> 1]],
      });
      expect(await look()).toEqual([]);
    }
    await service.perform(lookups.watchRoles, {});
    expect(await look()).toEqual([]);
  });

  test('C.1 BTr is warned when one User Administrator mistypes five times, and alerted when both have', async () => {
    await lock(officers.Ana);
    expect(await look()).toEqual([
      expect.stringMatching(/^Only one User Administrator can log in.*Ana Reyes/),
    ]);
    expect(await look()).toEqual([]);

    await lock(officers.Bea);
    expect(await look()).toEqual([
      expect.stringMatching(/^No User Administrator can log in.*"nross recover"/),
    ]);
    expect(await service.get(RoleCoverService).able()).toEqual([
      { role: 'user-administrator', value: 0 },
      { role: 'approving-officer', value: 2 },
      { role: 'system-administrator', value: 2 },
    ]);

    for (const one of [officers.Ana, officers.Bea]) {
      await resetPassword(one);
      expect(await look()).toEqual([]);
    }
  });

  test('C.1 BTr is warned when an officer leaves, loses a role, or has her token reported', async () => {
    await service.perform(activities.removeUser, { userId: officers.Ana.userId, ground: 'resigned' });
    expect(await look()).toEqual([expect.stringMatching(/^Only one User Administrator/)]);

    const changes = { users: [{ userId: officers.Cora.userId, roles: ['auditor'] }] };
    await service.perform(activities.changeDetails, { participantId: treasuryId, changes });
    expect(await look()).toEqual([expect.stringMatching(/^Only one Approving Officer/)]);

    const report = { serials: [officers.Bea.serial], requestId: randomUUID(), actor: auditor };
    await service.perform(lookups.blockCertificates, report);
    expect(await look()).toEqual([expect.stringMatching(/^No User Administrator can log in. Shut out: Bea/)]);
  });

  test('C.1 BTr is warned a month before its certificates expire', async () => {
    service.now = addDays(service.now, 699);
    expect(await look()).toEqual([]);
    service.now = addDays(service.now, 1);
    expect(await look()).toContainEqual(expect.stringMatching(/^Fewer than two System Administrators.*Eva/));
    expect((await readiness()).roles[2]).toMatchObject({ able: 2, lasting: 0 });
  });
});

describe('the recovery secret', () => {
  const set = (secret, vouched = false) =>
    service.perform(lookups.setRecoverySecret, { custodian: 'Ines Cruz', secret, vouched, actor: null });
  const opens = (...secrets) =>
    Promise.all(secrets.map((secret) => service.perform(lookups.isRecoverySecret, { secret })));
  const answer = (proposalId, given, officer) =>
    service.call(api.answerProposal, { proposalId, answer: given }, officer);
  const [one, other] = ['approving-officer', 'user-administrator'].map((role) => ({
    ...holderOf(role),
    id: randomUUID(),
  }));
  const wait = async (days) => {
    service.now = addDays(service.now, days);
    await service.get(CustodiansService).appointUnopposed();
  };

  test('one that is vouched for is in force at once, and replaces the last', async () => {
    expect(await opens('', 'first')).toEqual([false, false]);
    await set('first', true);
    await set('second', true);
    expect(await opens('first', 'second')).toEqual([false, true]);
    expect(await service.published('custodian.appointed')).toHaveLength(2);
  });

  test('one that the CA’s custodian proposes alone is announced, and waits seven days', async () => {
    await set('third');
    expect(await service.published('custodian.proposed')).toMatchObject([
      { summary: expect.stringMatching(/13 Mar 2028/) },
    ]);
    await wait(6.99);
    expect(await opens('second', 'third')).toEqual([true, false]);
    await wait(0.02);
    expect(await opens('second', 'third')).toEqual([false, true]);
  });

  test('one officer can stop it for good', async () => {
    await set('fourth');
    const { id } = (await readiness()).proposal;
    await answer(id, 'confirm', one);
    expect(await answer(id, 'stop', other)).toMatchObject({ hasRecoverySecret: true, proposal: null });
    await expect(answer(id, 'confirm', other)).rejects.toMatchObject({ problem: { code: 'not-found' } });
    await wait(8);
    expect(await opens('third', 'fourth')).toEqual([true, false]);
  });

  test('two officers, and not one twice, put it in force at once', async () => {
    await set('fifth');
    const { id } = (await readiness()).proposal;
    await Promise.all([answer(id, 'confirm', one), answer(id, 'confirm', one)]);
    expect(await opens('fifth')).toEqual([false]);
    await answer(id, 'confirm', other);
    expect(await opens('fifth')).toEqual([true]);
  });

  test('C.1.1 one officer with two accounts does not put it in force', async () => {
    await set('twice');
    const { id } = (await readiness()).proposal;
    await answer(id, 'confirm', { ...one, otherAccounts: [other.id] });
    await answer(id, 'confirm', { ...other, otherAccounts: [one.id] });
    expect(await opens('twice')).toEqual([false]);
  });

  test('a confirmation does not pass to a secret that was proposed in its place', async () => {
    await set('sixth');
    const { id } = (await readiness()).proposal;
    await answer(id, 'confirm', one);
    await set('seventh');
    await expect(answer(id, 'confirm', other)).rejects.toMatchObject({ problem: { code: 'not-found' } });
    expect((await readiness()).proposal.confirmedBy).toEqual([]);
    expect(JSON.stringify([await readiness(), await service.published()])).not.toMatch(/seventh|argon2/);
  });
});
