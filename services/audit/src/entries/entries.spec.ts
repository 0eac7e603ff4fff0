import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bankId, holderOf, useService } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { DataSource } from 'typeorm';
import { audit } from '../app.module';
import { migrations } from '../migrations';

const service = useService(audit, { migrations, each: true, now: new Date('2027-03-01T02:00:00Z') });
const list = (query = {}) =>
  service.call(api.listAuditEntries, { sort: 'position', order: 'asc', ...query }, holderOf('auditor'));
const summaries = async (query) => (await list(query)).items.map(({ summary }) => summary);
const actor = { id: randomUUID(), username: 'btrxnrp01', name: 'Niño Peñaflor' };

test('B.4.4.2 an event becomes one entry with all that it says, however often it is delivered', async () => {
  const data = {
    ...{ summary: 'Ana’s address was changed.', clause: 'A.1.3', actor },
    ...{ participantId: bankId, userId: randomUUID(), requestId: randomUUID() },
    details: { before: { email: 'ana@old.example' }, after: { email: 'ana@new.example' } },
  };
  const message = service.message('user.changed', data);
  await service.deliver(message, message);
  await service.deliver(message);
  expect((await list()).items).toEqual([
    {
      ...data,
      ...{ position: 1, eventId: JSON.parse(message).id, type: 'user.changed' },
      ...{ source: '/nross/identity', at: '2027-03-01T02:00:00.000Z' },
    },
  ]);
});

test('batches that arrive together take their turns, so positions have no gap', async () => {
  const batch = () => service.deliver(service.message('session.opened'), service.message('session.closed'));
  await Promise.all([batch(), batch(), batch()]);
  expect((await list()).items.map(({ position }) => position)).toEqual([1, 2, 3, 4, 5, 6]);
});

test('the log is filtered by whom and what an entry is about, by time, and by its words', async () => {
  const [userId, requestId] = [randomUUID(), randomUUID()];
  await service.deliver(service.message('user.created', { summary: 'First', userId, actor }));
  service.now = new Date('2027-03-02T02:00:00Z');
  await service.deliver(
    service.message('user.removed', { summary: 'Second', participantId: bankId, requestId }),
  );

  const moment = service.now.toISOString();
  for (const query of [{ userId }, { actorId: actor.id }, { until: moment }, { search: 'nino PENAFLOR' }])
    expect(await summaries(query)).toEqual(['First']);
  for (const query of [{ participantId: bankId }, { requestId }, { from: moment }, { type: 'user.removed' }])
    expect(await summaries(query)).toEqual(['Second']);
  expect(await list({ page: 2, pageSize: 1 })).toMatchObject({ items: [{ summary: 'Second' }], total: 2 });
});

test('the audit role can only append', async () => {
  const attempts = [
    `UPDATE entries SET summary = ''`,
    'DELETE FROM entries',
    'TRUNCATE entries',
    'DELETE FROM checkpoints',
    'DROP TABLE entries',
    'ALTER TABLE entries DROP hash',
    'GRANT UPDATE ON entries TO nross_audit; UPDATE entries SET clause = NULL',
  ];
  for (const sql of attempts)
    await expect(service.get(DataSource).query(sql)).rejects.toThrow(/permission denied|must be owner/);
});
