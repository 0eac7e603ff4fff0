import type { Cause } from '@nross/contracts';
import DataLoader from 'dataloader';
import type pg from 'pg';
import { DataSource, DefaultNamingStrategy, type EntityManager } from 'typeorm';
import type { Context } from '../context';
import { connectTimeoutMs } from './connection';
import { Transaction } from './transaction';

class SnakeCase extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}

/** A service's own schema.  */
export class Store {
  /** For reads, and for single statements that publish no event. */
  readonly db: EntityManager;
  /** Called after a transaction that published events has committed. */
  onPublished?: () => void;

  private constructor(
    private readonly source: DataSource,
    private readonly context: Context,
  ) {
    this.db = source.manager;
  }

  static async open(context: Context, entities: (new () => object)[]): Promise<Store> {
    const { url, tls } = context.settings.database;
    const source = new DataSource({
      type: 'postgres',
      url,
      ssl: tls,
      entities,
      namingStrategy: new SnakeCase(),
      installExtensions: false,
      poolSize: 10,
      connectTimeoutMS: connectTimeoutMs,
      // Opening a connection costs more than a login does, so a quiet minute must not close them.
      extra: { idleTimeoutMillis: 300_000, keepAlive: true },
      poolErrorHandler: (err: unknown) => context.log.warn({ err }, 'A database connection was lost'),
    });
    return new Store(await source.initialize(), context);
  }

  /** The number that a query gives, or 0 if that is null. */
  async figure(sql: string, values: unknown[] = []): Promise<number> {
    const [row = {}] = await this.db.query<object[]>(sql, values);
    return Number(Object.values(row)[0] ?? 0);
  }

  /**
   * A read for the paths that every call takes. `sql` selects from the table `keys`, and returns each row's `key`.
   * Calls that arrive together share one prepared statement. It is sent after they arrived, so no answer is stale.
   */
  reader<Row>(name: string, sql: string): (key: string) => Promise<Row | undefined> {
    const pool = (this.source.driver as unknown as { master: pg.Pool }).master;
    // The subquery hides the number of keys, for which PostgreSQL would plan the statement afresh each time.
    const text = `WITH keys AS (SELECT unnest((SELECT $1::text[])) AS key) ${sql}`;
    const loader = new DataLoader(
      async (keys: readonly string[]) => {
        const { rows } = await pool.query<Row & { key: string }>({ name, text, values: [keys] });
        const byKey = new Map(rows.map((row) => [row.key, row]));
        return keys.map((key) => byKey.get(key));
      },
      { cache: false, batchScheduleFn: setImmediate },
    );
    return (key) => loader.load(key);
  }

  async transaction<T>(cause: Partial<Cause>, work: (tx: Transaction) => Promise<T>): Promise<T> {
    const [result, { published }] = await this.source.transaction(async (db) => {
      const tx = new Transaction(
        db,
        { actor: null, requestId: null, ...cause },
        this.context.now(),
        this.context.service,
      );
      return [await work(tx), tx] as const;
    });
    if (published) this.onPublished?.();
    return result;
  }

  /** Does the work unless it was done under this key before. A repeat, even a concurrent one, gets the first result. */
  once(key: string, cause: Partial<Cause>, work: (tx: Transaction) => Promise<unknown>): Promise<unknown> {
    return this.transaction(cause, async (tx) => {
      const claimed = await tx.db.query<unknown[]>(
        'INSERT INTO receipts (key) VALUES ($1) ON CONFLICT DO NOTHING RETURNING key',
        [key],
      );
      if (claimed.length === 0) {
        const [receipt] = await tx.db.query<{ result: unknown }[]>(
          'SELECT result FROM receipts WHERE key = $1',
          [key],
        );
        return receipt?.result ?? {};
      }
      const result = await work(tx);
      if (Object.keys(result ?? {}).length > 0 || Array.isArray(result))
        await tx.db.query('UPDATE receipts SET result = $2 WHERE key = $1', [key, JSON.stringify(result)]);
      return result;
    });
  }

  /** Nest calls this last, when everything that uses the database has stopped. */
  async onApplicationShutdown(): Promise<void> {
    await this.source.destroy();
  }
}
