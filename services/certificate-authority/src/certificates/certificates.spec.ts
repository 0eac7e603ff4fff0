import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { bankId, holderOf, refused } from '@nross/testing';
import { randomUUID, X509Certificate } from 'node:crypto';
import { founded, newHolder, officer, useAuthority } from '../authority.fixture';

const { service, issue, revoke, certificateOf } = useAuthority();
const admin = holderOf('participant-admin');
const otherBank = { participantId: randomUUID(), participantName: 'Bangko Biñan' };
const list = (query, caller = officer) =>
  service.call(api.listCertificates, { sort: 'username', order: 'asc', ...query }, caller);
const usernames = async (query, caller = officer) =>
  (await list(query, caller)).items.map(({ username }) => username);
let own, others;

beforeAll(async () => {
  own = await issue({ holder: newHolder({ username: 'good' }) });
  others = await issue({ holder: newHolder({ username: 'other', ...otherBank }) });
  await issue({ holder: newHolder({ username: 'lapsed' }), validDays: 1 });
  await revoke(await issue({ holder: newHolder({ username: 'left' }), validDays: 1 }), 'resigned');
  service.now = addDays(founded, 1);
});

test('B.4.4.2 a certificate is listed as valid, expired or revoked, and can be found by that or by its words', async () => {
  expect((await list({})).items.map(({ status }) => status)).toEqual([
    'valid',
    'expired',
    'revoked',
    'valid',
  ]);
  expect(await usernames({ status: 'valid' })).toEqual(['good', 'other']);
  expect(await usernames({ status: 'expired' })).toEqual(['lapsed']);
  expect(await usernames({ status: 'revoked' })).toEqual(['left']);
  expect(await usernames({ search: 'BINAN ana' })).toEqual(['other']);
});

test('a full page has the total of all that match', async () => {
  const totalOf = async (query) => (await list({ pageSize: 1, ...query })).total;
  expect([
    await totalOf({}),
    await totalOf({ participantId: bankId }),
    await totalOf({ status: 'valid' }),
  ]).toEqual([4, 3, 2]);
});

test('a participant sees only its own certificates, each with its chain', async () => {
  expect(await usernames({}, admin)).toEqual(['good', 'lapsed', 'left']);
  expect(await refused(certificateOf(others, admin))).toBe('not-found');
  const { chain } = await certificateOf(own, admin);
  expect(chain.map((pem) => new X509Certificate(pem).subject.split('CN=')[1])).toEqual([
    'Issuing CA 2',
    'NRoSS Root CA',
  ]);
});
