import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { openLog } from '@nross/platform';
import { insidesOf, query } from '../support/insides';
import { enrolment, newSigningRequest, paperworkOf, reason, revocation, traders } from '../support/paperwork';
import { startReplica } from '../support/replica';
import { onboardBank, useSharedOffice } from '../support/sandbox';

let office, replica;
useSharedOffice((shared) => (office = shared));
const { certificatesOf, liveCertificatesOf, userOf } = paperworkOf(() => office);

// A second certificate authority on the sandbox's database, whose activities the test can call as Temporal would.
beforeAll(async () => {
  const { folder } = office.stage;
  replica = await startReplica(
    folder.path,
    'certificate-authority',
    22_400,
    openLog(folder.file('logs', 'nross.log'), 'warn'),
  );
});
afterAll(() => replica.stop());

describe('a decision that was cut short, because its workflow was lost', () => {
  let bank;
  beforeAll(async () => (bank = await onboardBank(office)));

  /** The CA has issued the certificate, and nobody else has heard of it. */
  async function halfIssued(name) {
    const request = await office.carry(await office.record(bank.id, enrolment(...traders(name))), {
      until: 'issue',
    });
    const [user] = request.users;
    const [tokenSerial] = await office.stock(await office.holder('system-administrator'));
    const { serial } = await replica.perform(activities.issueCertificate, {
      holder: { ...(await userOf(user)), userId: user.userId },
      ...{ tokenSerial, csr: await newSigningRequest(), renews: null },
      cause: { requestId: request.id, actor: null },
    });
    return { request, user, serial };
  }

  test('leaves no live certificate behind when the request ends', async () => {
    const { request, user } = await halfIssued('Ana');
    await (
      await office.holder('user-administrator')
    ).call(api.withdrawRequest, { requestId: request.id, reason });
    expect(await certificatesOf(user)).toMatchObject([{ ground: 'uncollected' }]);
  });

  test('can be made again, for an issue and for a revocation', async () => {
    const { request, user, serial } = await halfIssued('Ben');
    expect((await office.carry(request)).status).toBe('completed');
    expect(await liveCertificatesOf(user)).toEqual([expect.not.objectContaining({ serial })]);

    const { adminUrl } = await insidesOf(process.env.NROSS_TEST_DATA);
    const leaving = await office.carry(await office.record(bank.id, revocation('resigned', user)), {
      until: 'revoke',
    });
    await query(adminUrl, 'UPDATE identity.admissions SET revoked_at = now() WHERE user_id = $1', [
      user.userId,
    ]);
    await office.carry(leaving);
    expect(await liveCertificatesOf(user)).toEqual([]);
  });
});
