import { beforeEach, expect, test } from '@jest/globals';
import { verifyExport } from '@nross/audit-trail';
import { api } from '@nross/contracts';
import { faults, holderOf, useService } from '@nross/testing';
import { audit } from '../app.module';
import { migrations } from '../migrations';
import { ProofsService } from './proofs.service';

const service = useService(audit, { migrations, each: true });
const auditor = holderOf('auditor');

const download = async (endpoint, input = {}) =>
  Buffer.from((await service.call(endpoint, input, auditor)).base64, 'base64').toString();
const verify = async (range = {}, kept = undefined) =>
  verifyExport((await download(api.exportAudit, range)).split('\n'), kept);

// PostgreSQL gives the keys of these details back in another order, which must not change a hash.
const details = { zone: 'Parañaque', a: [1.5, null] };
const log = (count) =>
  service.deliver(...Array.from({ length: count }, () => service.message('session.opened', { details })));

beforeEach(() => log(30));

test('an export verifies, whole or in a range, and names an entry that was changed in the database', async () => {
  const kept = JSON.parse(await download(api.getCheckpoint));
  await log(2);
  expect(await verify({}, kept)).toMatchObject({ sound: true, first: 1, last: 32 });
  expect(await verify({ first: 10, last: 20 })).toMatchObject({ sound: true, first: 10, last: 20 });
  expect((await verify({ last: 20 }, kept)).fault).toMatch(/tail is cut off/);

  await service.sql(`UPDATE audit.entries SET summary = summary || '!' WHERE position = 17`);
  expect(await verify()).toEqual({ sound: false, fault: 'Entry 17 was changed.' });
});

test('an export shows that the last entries were deleted, by the checkpoint that was stored', async () => {
  await service.get(ProofsService).checkpoint();
  await service.sql('DELETE FROM audit.entries WHERE position > 27');
  expect(await verify()).toEqual({ sound: false, fault: 'Entry 28 was removed.' });
});

test('an export holds the first checkpoint of each position, after its entry', async () => {
  const first = await service.get(ProofsService).checkpoint();
  service.now = new Date(service.now.getTime() + 60_000);
  await service.get(ProofsService).checkpoint();
  await log(1);
  const lines = (await download(api.exportAudit, { first: 30 })).trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { first: 30 },
    { entry: { position: 30 } },
    { checkpoint: first },
    { entry: { position: 31 } },
    { checkpoint: { position: 31, first: 30 } },
  ]);
});

test('an export is itself an event, and one of no entries is refused', async () => {
  expect(await faults(download(api.exportAudit, { first: 31 }))).toEqual(['first']);
  await download(api.exportAudit, { first: 5, last: 99 });
  expect(await service.published()).toMatchObject([
    { name: 'list.exported', actor: { id: auditor.id }, details: { list: 'audit', first: 5, last: 30 } },
  ]);
});
