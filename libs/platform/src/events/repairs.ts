import type { Database } from '../context/servers';
import { connected } from '../database/connection';

// What an operator does to one service's events. It needs only that service's database, and so works while it is down.

export interface ListedParkedEvent {
  digest: string;
  parkedAt: Date;
  cause: string;
  value: Buffer;
}

export function listParked(database: Database): Promise<ListedParkedEvent[]> {
  const sql = `SELECT digest, parked_at AS "parkedAt", cause, value FROM parked_events
               WHERE status <> 'settled' ORDER BY parked_at`;
  return connected(database, async (db) => (await db.query<ListedParkedEvent>(sql)).rows);
}

export async function revisitParked(database: Database, digest: string, wish: 'retry' | 'dismiss') {
  await connected(database, (db) =>
    db.query(`UPDATE parked_events SET status = $2 WHERE digest = $1 AND status <> 'settled'`, [
      digest,
      wish,
    ]),
  );
}

/** Has events sent again, for a broker that lost them. Consumers drop those that they have seen. */
export function resendEvents(database: Database, since = new Date(0)): Promise<number> {
  const sql = 'UPDATE outbox SET sent_at = NULL WHERE sent_at >= $1';
  return connected(database, async (db) => (await db.query(sql, [since])).rowCount ?? 0);
}
