import { Injectable } from '@nestjs/common';
import type { Cause } from '@nross/contracts';
import DataLoader from 'dataloader';
import type pg from 'pg';
import { DataSource } from 'typeorm';
import { Context } from '../context/context';
import { Transaction } from './transaction';

/** What a repository cannot do: transactions with the outbox, effects that happen once, and the reads of every call. */
@Injectable()
export class Store {
  /** Called after a transaction that published events has committed. */
  onPublished?: () => void;

  constructor(
    private readonly source: DataSource,
    private readonly context: Context,
  ) {}

  /** The number that a query gives, or 0 if that is null. */
  async figure(sql: string, values: unknown[] = []): Promise<number> {
    const [row = {}] = await this.source.query<object[]>(sql, values);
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

  /** Does the work unless it was done under any of these keys. A repeat, even a concurrent one, gets the first result. */
  once(
    keys: string | string[],
    cause: Partial<Cause>,
    work: (tx: Transaction) => Promise<unknown>,
  ): Promise<unknown> {
    const all = [keys].flat();
    return this.transaction(cause, async (tx) => {
      const claimed = await tx.claim(all);
      const earlier = all.find((key) => !claimed.has(key));
      const result = await (earlier ? resultUnder(earlier, tx) : work(tx));
      if (claimed.size > 0 && (Object.keys(result ?? {}).length > 0 || Array.isArray(result)))
        await tx.db.query('UPDATE receipts SET result = $2 WHERE key = ANY ($1)', [
          [...claimed],
          JSON.stringify(result),
        ]);
      return result;
    });
  }
}

async function resultUnder(key: string, { db }: Transaction): Promise<unknown> {
  const [receipt] = await db.query<{ result: unknown }[]>('SELECT result FROM receipts WHERE key = $1', [
    key,
  ]);
  return receipt?.result ?? {};
}
