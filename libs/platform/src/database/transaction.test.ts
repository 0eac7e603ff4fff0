import { expect, test } from '@jest/globals';
import { Transaction } from './transaction';

/** The details that reach the outbox. */
function publishing() {
  const written = [];
  const db = { query: async (_, [, value]) => written.push(JSON.parse(value).data.details) };
  return { written, tx: new Transaction(db, { requestId: null, actor: null }, new Date(), 'gateway') };
}

test('an event whose details do not fit its contract is not written', async () => {
  const { tx, written } = publishing();
  await expect(tx.publish('session.opened', { summary: '' })).rejects.toThrow('address');
  await expect(tx.publish('session.closed', { summary: '', details: { token: 'x' } })).rejects.toThrow(
    'token',
  );
  expect(written).toEqual([]);
});

test('details are stored in their own order, and gain nothing', async () => {
  const { tx, written } = publishing();
  const details = { action: 'reject', reason: ' No. ', duty: null, step: 'endorse', findings: undefined };
  await tx.publish('request.decided', { summary: '', details });
  expect(JSON.stringify(written)).toBe('[{"action":"reject","reason":" No. ","duty":null,"step":"endorse"}]');
});

test('whatever a caller sent can be recorded', async () => {
  const { tx, written } = publishing();
  const sent = { id: 'a\0\ud800', constructor: 'x', '': ['1', '2'], long: 'x'.repeat(20_000) };
  const refusal = { code: 'invalid-input', operation: 'getUser', address: '' };
  const exported = { list: 'users', format: 'csv' };
  await tx.publish('access.refused', { summary: '\0', details: { ...refusal, parameters: sent } });
  await tx.publish('list.exported', { summary: '', details: { ...exported, query: sent } });
  const kept = { ...sent, id: 'a\ufffd\ufffd' };
  expect(written).toEqual([
    { ...refusal, parameters: kept },
    { ...exported, query: kept },
  ]);
});
