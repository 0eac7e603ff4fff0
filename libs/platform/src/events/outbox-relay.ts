import { setTimeout as sleep } from 'node:timers/promises';
import type { Store } from '../database/store';
import type { EventTransport, Message } from '../transport';

const batchSize = 200;
/** A send costs more than the work that it tells of, so events wait this long for others to join them. */
const lingerMs = 250;

/** Sends what is waiting in the outbox. Rows stay after sending, so that a lost broker can be filled again. */
export async function relayOutbox(store: Store, transport: EventTransport): Promise<void> {
  const waiting = () => store.db.query<unknown[]>('SELECT FROM outbox WHERE sent_at IS NULL LIMIT 1');
  while ((await waiting()).length > 0) {
    await sleep(lingerMs);
    await store.transaction({}, async ({ db }) => {
      // One replica at a time, or events would overtake each other.
      await db.query(`SELECT pg_advisory_xact_lock('outbox'::regclass::oid::bigint)`);
      const rows = await db.query<(Message & { position: string })[]>(
        'SELECT position, key, value FROM outbox WHERE sent_at IS NULL ORDER BY position LIMIT $1',
        [batchSize],
      );
      if (rows.length === 0) return;
      await transport.publish(rows.map(({ key, value }) => ({ key, value })));
      await db.query('UPDATE outbox SET sent_at = now() WHERE position = ANY ($1)', [
        rows.map((row) => row.position),
      ]);
    });
  }
}
