import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { faults, refusalOf } from '@nross/testing';
import { officer, useAuthority } from '../authority.fixture';

const { service, stock } = useAuthority();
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
