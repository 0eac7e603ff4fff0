import { Socket } from 'node:net';
import pg from 'pg';
import type { Database } from '../context/servers';
import { connected } from '../database/connection';
import type { Driver, Member } from './driver';
import type { Message } from './event-transport';
import { pause } from '../runtime/waiting';

const STANDBY_POLL_MS = 1000;
/** Notifications bring the news. This poll only finds a connection that died in silence. */
const IDLE_POLL_MS = 10_000;

// Sent as one query, so it is one transaction. CREATE SCHEMA IF NOT EXISTS would need a right on the database.
const CREATE_TABLES = `
  SELECT pg_advisory_xact_lock(hashtextextended('events.tables', 0));
  DO $$ BEGIN IF to_regnamespace('events') IS NULL THEN CREATE SCHEMA events; END IF; END $$;
  CREATE TABLE IF NOT EXISTS events.messages (position bigint PRIMARY KEY, key text NOT NULL, value text NOT NULL);
  CREATE TABLE IF NOT EXISTS events.groups (name text PRIMARY KEY, position bigint NOT NULL DEFAULT 0);
  CREATE TABLE IF NOT EXISTS events.head (position bigint NOT NULL);
  INSERT INTO events.head SELECT 0 WHERE NOT EXISTS (SELECT FROM events.head)`;

// The head's row lock makes publishers commit in the order of their positions. With a sequence, a reader
// could pass a position whose transaction has yet to commit, and never see it.
const APPEND = `
  WITH head AS (
    UPDATE events.head SET position = position + cardinality($1::text[])
    RETURNING position - cardinality($1::text[]) AS previous
  ), appended AS (
    INSERT INTO events.messages (position, key, value)
    SELECT previous + n, key, value FROM head, unnest($1::text[], $2::text[]) WITH ORDINALITY AS m (key, value, n)
  )
  SELECT pg_notify('nross_events', '')`;

const UNREAD = `
  SELECT position, key, value FROM events.messages
  WHERE position > (SELECT position FROM events.groups WHERE name = $1)
  ORDER BY position LIMIT $2`;

const LAG = `
  SELECT position - coalesce((SELECT position FROM events.groups WHERE name = $1), 0) AS lag FROM events.head`;

// The keep-alives free a group's lock within seconds when its holder's machine vanishes.
// A place lost in a crash only repeats messages, so recording it need not wait for the disk.
const READER_SESSION = `
  SET tcp_keepalives_idle = 3; SET tcp_keepalives_interval = 1; SET tcp_keepalives_count = 2;
  SET tcp_user_timeout = 5000; SET synchronous_commit = off`;

const connection = ({ url, tls }: Database, severed: AbortSignal): pg.ClientConfig => ({
  connectionString: url,
  ssl: tls,
  connectionTimeoutMillis: 5000,
  query_timeout: 10_000,
  stream: () => new Socket({ signal: severed }),
});

export async function createTables(database: Database): Promise<void> {
  await connected(database, (db) => db.query(CREATE_TABLES));
}

export function postgresDriver(database: Database, severed: AbortSignal): Driver {
  // The pool drops an idle connection that breaks, and opens another when needed.
  const pool = new pg.Pool({ ...connection(database, severed), max: 2 }).on('error', () => undefined);
  return {
    async publish(messages) {
      await pool.query(APPEND, [messages.map(({ key }) => key), messages.map(({ value }) => value)]);
    },
    read: (member) => read(database, member),
    async lag(group) {
      return Number((await pool.query<{ lag: string }>(LAG, [group])).rows[0]?.lag);
    },
    disconnect: () => pool.end(),
  };
}

async function read(database: Database, member: Member): Promise<void> {
  const { group, most, stopping, severed, deliver } = member;
  const client = new pg.Client(connection(database, severed));
  let news = new AbortController();
  const wake = () => news.abort();
  client.on('notification', wake).on('error', wake);
  stopping.addEventListener('abort', wake);
  try {
    await client.connect();
    await client.query(READER_SESSION);
    await waitForTurn(client, member);
    await client.query('LISTEN nross_events');

    while (!stopping.aborted) {
      // Renewed before the query, so that news during it is not missed.
      news = new AbortController();
      const { rows } = await client.query<Message & { position: string }>(UNREAD, [group, most]);
      if (rows.length > 0) {
        await deliver(
          rows.map(({ key, value }) => ({ key, value })),
          () => client.query('SELECT'),
        );
        await client.query('UPDATE events.groups SET position = $2 WHERE name = $1', [
          group,
          rows.at(-1)?.position,
        ]);
      }
      if (rows.length < most) await pause(IDLE_POLL_MS, news.signal);
    }
  } finally {
    stopping.removeEventListener('abort', wake);
    await client.end();
  }
}

/** One member reads for the whole group, under a lock that ends with its connection. The rest stand by. */
async function waitForTurn(client: pg.Client, { group, stopping, joined }: Member): Promise<void> {
  await client.query('INSERT INTO events.groups (name) VALUES ($1) ON CONFLICT DO NOTHING', [group]);
  for (;;) {
    // A blocking lock would hold a snapshot while it waits, and so hold back vacuuming.
    const { rows } = await client.query<{ won: boolean }>(
      `SELECT pg_try_advisory_lock(hashtextextended('events.groups.' || $1, 0)) AS won`,
      [group],
    );
    joined();
    if (rows[0]?.won) return;
    await pause(STANDBY_POLL_MS, stopping);
    stopping.throwIfAborted();
  }
}
