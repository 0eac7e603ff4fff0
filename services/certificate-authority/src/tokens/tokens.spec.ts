import { describe, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bankId, faults, holderOf, refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { newHolder, officer, useAuthority } from '../authority.fixture';

const { service, stock, issue, handOver, revoke, tokenOf } = useAuthority();
const writeOff = (serial, status) =>
  service.call(api.writeOffToken, { serial, status, note: 'Found at the count.' }, officer);

async function held(holder = newHolder()) {
  const issued = await issue({ holder });
  await handOver(issued);
  return issued;
}

test('B.4.4.2 the registry tells who holds a token, with which certificate, and how it got there', async () => {
  const ana = newHolder();
  const { serial, tokenSerial } = await held(ana);
  expect(await tokenOf(tokenSerial)).toMatchObject({
    status: 'held',
    holderId: ana.userId,
    participantId: bankId,
    certificateSerial: serial,
    custody: [
      { status: 'in-stock', actor: { username: officer.username } },
      { status: 'personalised', note: expect.stringContaining('Ana Lacsamana') },
      { status: 'held', note: expect.stringContaining('Ana Lacsamana'), requestId: expect.any(String) },
    ],
  });
});

test('B.4.4.2 only a token in the registry is issued, and never one that is written off', async () => {
  const issueOn = (tokenSerial) => refused(issue({ tokenSerial }));
  expect(await issueOn('SW-UNKNOWN')).toBe('token-unavailable B.4.4.2');

  for (const status of ['lost', 'damaged', 'retired']) {
    const serial = await stock();
    await writeOff(serial, status);
    expect((await tokenOf(serial)).custody.at(-1).status).toBe(status);
    expect(await issueOn(serial)).toBe('token-unavailable B.4.4.2');
  }
  expect(await refused(writeOff((await held()).tokenSerial, 'retired'))).toBe('token-unavailable B.4.3.2');
});

test('B.4.3.4 a token passes to a colleague only after its certificate is revoked, and to no outsider', async () => {
  const { serial, tokenSerial } = await held();
  const [colleague, outsider] = [newHolder(), newHolder({ participantId: randomUUID() })];
  expect(await refused(issue({ holder: colleague, tokenSerial }))).toBe('token-unavailable B.4.3.2');

  await revoke({ serial }, 'resigned');
  expect(await refused(issue({ holder: outsider, tokenSerial }))).toBe('token-unavailable B.4.3.4');

  await issue({ holder: colleague, tokenSerial });
  const { holderId, custody } = await tokenOf(tokenSerial);
  expect(holderId).toBe(colleague.userId);
  expect(custody.slice(-2)).toMatchObject([{ status: 'spare' }, { note: expect.stringContaining('reused') }]);
});

test.each(['lost', 'damaged'])(
  'B.4.6.2.1 a token that is %s goes out of use with its certificate',
  async (ground) => {
    const issued = await held();
    await revoke(issued, ground);
    expect(await tokenOf(issued.tokenSerial)).toMatchObject({ status: ground, certificateSerial: null });
  },
);

test('B.4.6.1.3 a damaged token stays its participant’s in the registry, and is never used again', async () => {
  const holder = newHolder();
  const { serial, tokenSerial } = await held(holder);
  await revoke({ serial }, 'damaged');
  expect(await tokenOf(tokenSerial, holderOf('participant-admin'))).toMatchObject({
    status: 'damaged',
    participantId: bankId,
  });
  expect(await refused(issue({ holder, tokenSerial }))).toBe('token-unavailable B.4.4.2');
});

test('B.4.6.1.2 an uncollected token goes back into stock, and its next participant learns nothing of the last', async () => {
  const [admin, otherAdmin] = [
    holderOf('participant-admin'),
    holderOf('participant-admin', { participantId: randomUUID() }),
  ];
  const { serial, tokenSerial } = await issue();
  await revoke({ serial }, 'uncollected');
  expect(await tokenOf(tokenSerial)).toMatchObject({
    status: 'in-stock',
    participantId: null,
    holderId: null,
  });

  await issue({
    holder: newHolder({ givenName: 'Ben', participantId: otherAdmin.participantId }),
    tokenSerial,
  });
  expect((await tokenOf(tokenSerial, otherAdmin)).custody).toMatchObject([
    { note: 'personalised for Ben Lacsamana.' },
  ]);
  expect((await tokenOf(tokenSerial)).custody).toHaveLength(4);
  expect((await service.call(api.listTokens, {}, otherAdmin)).items).toMatchObject([{ serial: tokenSerial }]);
  expect(await refused(tokenOf(tokenSerial, admin))).toBe('not-found');
});

describe('stock', () => {
  const call = (endpoint, input) => service.call(endpoint, input, officer);
  const model = 'Made-up 5110';
  const fileOf = (serials) => ({ base64: Buffer.from(['Serial', ...serials].join('\n')).toString('base64') });
  const numbered = (prefix, length) => Array.from({ length }, (_, index) => `${prefix}${index}`);

  test('B.4.4.2 a delivery goes into stock whole or not at all', async () => {
    const known = await stock();
    const delivery = { model, serials: [`${known}-2`, known] };
    expect(await faults(call(api.stockTokens, delivery))).toEqual(['serials.1 B.4.4.2']);
    expect((await call(api.listTokens, { search: known })).items).toMatchObject([
      { serial: known, status: 'in-stock', holderId: null },
    ]);
  });

  test('B.4.4.2 of two deliveries of one token at once, the second is told that it is in the registry', async () => {
    const deliver = () => call(api.stockTokens, { model, serials: ['SW-TWICE'] });
    const results = await Promise.allSettled([deliver(), deliver()]);
    expect(results.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
      'Token SW-TWICE is in the registry already.',
    ]);
  });

  test('B.4.4.2 a delivery list with a bad row 900 adds nothing, and a good one adds every token', async () => {
    const serials = numbered('00list-', 1000);
    const inStock = async () => (await call(api.listTokens, { search: '00list-' })).total;
    const list = (some) => ({ ...fileOf(some), model });

    const { errors } = await refusalOf(
      call(api.importTokens, list(serials.with(898, await stock()).with(8, await stock()))),
    );
    expect(errors.map(({ message }) => message.slice(0, 8))).toEqual(['Row 10, ', 'Row 900,']);
    expect((await call(api.importTokens, { ...list(serials), dryRun: true })).tokens).toHaveLength(1000);
    expect(await inStock()).toBe(0);
    expect((await call(api.importTokens, list(serials))).added).toBe(1000);
    expect(await inStock()).toBe(1000);
  });

  test('a delivery list needs a model, and a long one is told in events of 1,000 serials', async () => {
    expect((await refusalOf(call(api.importTokens, fileOf(['SW-BARE'])))).errors).toMatchObject([
      { message: expect.stringContaining('Row 2, column Model') },
    ]);
    await call(api.importTokens, { ...fileOf(numbered('LONG-', 1001)), model });
    expect((await service.published('tokens.stocked')).slice(-2).map(({ summary }) => summary)).toEqual([
      '1000 tokens were taken into stock.',
      'Token LONG-1000 was taken into stock.',
    ]);
  });
});
