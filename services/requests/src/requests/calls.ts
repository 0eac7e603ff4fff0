import type { Receipt } from '@nross/contracts';
import { sha256, type Caller, type Transaction } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import type { EntityManager } from 'typeorm';

/** An idempotency key belongs to one person. A call without one is like no other. */
export function receiptFor({ id, idempotencyKey = randomUUID() }: Caller, call: unknown): Receipt {
  return { key: sha256(`${id}/${idempotencyKey}`), digest: sha256(JSON.stringify(call)) };
}

/** The request that this call has acted on already, if it has. */
export async function earlierCall({ key, digest }: Receipt, db: EntityManager): Promise<string | undefined> {
  const [call] = await db.query<{ digest: string; request_id: string }[]>(
    'SELECT * FROM calls WHERE key = $1',
    [key],
  );
  if (call && call.digest !== digest) {
    throw new Refusal('key-reused', 'This key was used for a different call.', { field: 'Idempotency-Key' });
  }
  return call?.request_id;
}

/** Makes a call that has not been made yet. A twin that got there first is no reason to refuse it. */
export async function unlessRepeated(
  receipt: Receipt,
  db: EntityManager,
  call: () => Promise<void>,
): Promise<void> {
  if (await earlierCall(receipt, db)) return;
  await call().catch(async (error: unknown) => {
    if (!(await earlierCall(receipt, db))) throw error;
  });
}

/** Returns false if the key is taken. A concurrent call with the same key waits here until the first has ended. */
export async function recordCall(
  { key, digest }: Receipt,
  requestId: string,
  { db }: Transaction,
): Promise<boolean> {
  const rows = await db.query<unknown[]>(
    'INSERT INTO calls VALUES ($1, $2, $3) ON CONFLICT DO NOTHING RETURNING key',
    [key, digest, requestId],
  );
  return rows.length > 0;
}
