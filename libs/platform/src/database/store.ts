import type { Cause } from '@nross/contracts';
import { DataSource, DefaultNamingStrategy, type EntityManager } from 'typeorm';
import type { Context } from '../context';
import { platformMigrations, type Migration } from './migrations';
import { Transaction } from './transaction';

export interface Schema {
  entities: (new () => object)[];
  migrations: Migration[];
}

class SnakeCase extends DefaultNamingStrategy {
  override columnName(property: string, custom: string | undefined): string {
    return custom ?? property.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  }
}

/** A service's own schema. Read through `db`; change through `transaction`. */
export class Store {
  /** For reads. */
  readonly db: EntityManager;
  /** Called after a transaction that published events has committed. */
  onPublished?: () => void;

  private constructor(
    private readonly source: DataSource,
    private readonly context: Context,
  ) {
    this.db = source.manager;
  }

  static async open(context: Context, { entities, migrations }: Schema): Promise<Store> {
    const { databaseUrl, ownerUrl = databaseUrl } = context.settings;
    const connect = (url: string, migrationsRun: boolean) =>
      new DataSource({
        type: 'postgres',
        url,
        entities,
        migrations: [...platformMigrations, ...migrations],
        migrationsRun,
        namingStrategy: new SnakeCase(),
        installExtensions: false,
        poolSize: 10,
        connectTimeoutMS: 10_000,
        poolErrorHandler: (err: unknown) => context.log.warn({ err }, 'A database connection was lost'),
      }).initialize();
    await (await connect(ownerUrl, true)).destroy();
    return new Store(await connect(databaseUrl, false), context);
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
        return receipt?.result;
      }
      const result = await work(tx);
      if (result)
        await tx.db.query('UPDATE receipts SET result = $2 WHERE key = $1', [key, JSON.stringify(result)]);
      return result;
    });
  }

  /** Nest calls this last, when everything that uses the database has stopped. */
  async onApplicationShutdown(): Promise<void> {
    await this.source.destroy();
  }
}
