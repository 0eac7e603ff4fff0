import type pg from 'pg';
import { DataSource, type MigrationInterface, type QueryRunner } from 'typeorm';
import type { Database } from '../context/servers';
import { connected, takeTurn } from './connection';

export type Migration = new () => MigrationInterface;

/** A TypeORM migration written in SQL. Migrations run in the order of their dates, and only forwards. */
export function migration(title: string, date: string, sql: string): Migration {
  return class {
    name = `${title} ${Date.parse(date)}`;

    async up(runner: QueryRunner): Promise<void> {
      await runner.query(sql);
    }

    down(): Promise<void> {
      return Promise.reject(new Error('Migrations are not reverted. Restore a backup instead.'));
    }
  };
}

/** The tables that every service has in its own schema. */
export const platformMigrations = [
  migration(
    'Outbox and receipts',
    '2026-12-20',
    `CREATE TABLE outbox (
       position bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
       key text NOT NULL,
       value text NOT NULL,
       written_at timestamptz NOT NULL DEFAULT now(),
       sent_at timestamptz
     );
     CREATE INDEX outbox_unsent ON outbox (position) WHERE sent_at IS NULL;

     -- Activities and events that have had their effect, so that a repeat has none.
     CREATE TABLE receipts (key text PRIMARY KEY, result jsonb);

     CREATE TABLE parked_events (
       digest text PRIMARY KEY,
       value bytea NOT NULL,
       cause text NOT NULL,
       parked_at timestamptz NOT NULL DEFAULT now(),
       -- An operator asks for a retry or a dismissal, and the service carries it out.
       status text NOT NULL DEFAULT 'parked' CHECK (status IN ('parked', 'retry', 'dismiss', 'settled'))
     )`,
  ),
];

/** Brings a schema up to date, as the role that owns it. Of two that start at once, the second finds nothing to do. */
export function migrate(database: Database, migrations: Migration[]): Promise<string[]> {
  return connected(database, async (turn) => {
    await takeTurn(turn, `nross.migrations.${String(turn.user)}`);
    const source = await new DataSource({
      type: 'postgres',
      url: database.url,
      ssl: database.tls,
      migrations: [...platformMigrations, ...migrations],
      installExtensions: false,
    }).initialize();
    const ran = await source.runMigrations().finally(() => source.destroy());
    return ran.map(({ name }) => name);
  });
}

/** Migrations that the schema has, and this release does not know, are no obstacle: each only adds. */
export async function pendingMigrations(db: pg.Client, migrations: Migration[]): Promise<string[]> {
  const { rows: tables } = await db.query(`SELECT WHERE to_regclass('migrations') IS NOT NULL`);
  const ran = tables.length > 0 ? (await db.query<{ name: string }>('SELECT name FROM migrations')).rows : [];
  return [...platformMigrations, ...migrations]
    .map((Step) => String(new Step().name))
    .filter((name) => !ran.some((one) => one.name === name));
}
