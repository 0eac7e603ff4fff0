import pg from 'pg';
import type { Database } from '../context/servers';

export const connectTimeoutMs = 10_000;

/** Opens one connection for some work, and closes it after. */
export async function connected<T>({ url, tls }: Database, work: (db: pg.Client) => Promise<T>): Promise<T> {
  const db = new pg.Client({ connectionString: url, ssl: tls, connectionTimeoutMillis: connectTimeoutMs });
  // A broken connection also fails the query, which is where it is reported.
  await db.on('error', () => undefined).connect();
  try {
    return await work(db);
  } finally {
    await db.end();
  }
}

/** Waits until no other connection to this database holds the name. It is free again when this one closes. */
export async function takeTurn(db: pg.Client, name: string): Promise<void> {
  await db.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [name]);
}
