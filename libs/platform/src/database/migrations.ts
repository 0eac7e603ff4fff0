import type { MigrationInterface, QueryRunner } from 'typeorm';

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
       sent_at timestamptz
     );
     CREATE INDEX outbox_unsent ON outbox (position) WHERE sent_at IS NULL;

     -- Activities and events that have had their effect, so that a repeat has none.
     CREATE TABLE receipts (key text PRIMARY KEY, result jsonb);

     CREATE TABLE parked_events (
       digest text PRIMARY KEY,
       value bytea NOT NULL,
       cause text NOT NULL,
       parked_at timestamptz NOT NULL DEFAULT now()
     )`,
  ),
];
