import { Injectable } from '@nestjs/common';
import { activities, actor, api, type Input } from '@nross/contracts';
import { Handles, Store, Transaction, type Caller } from '@nross/platform';
import { enforce, Refusal } from '@nross/policy';
import { readDelivery, refuseRows } from '@nross/sheets';
import { Any } from 'typeorm';
import { Token } from './token.entity';

/** Keeps an event well within what Kafka takes. */
const serialsInEvent = 1000;

const known = (serial: string) => `Token ${serial} is in the registry already.`;

/** Takes tokens into stock (B.4.4.2): all of a delivery, or none. */
@Injectable()
export class StockService {
  constructor(private readonly store: Store) {}

  @Handles(api.stockTokens)
  async stock(delivery: Input<typeof api.stockTokens>, caller: Caller) {
    await this.store.transaction({ actor: caller }, (tx) => this.add(delivery, tx));
    return { added: delivery.serials.length };
  }

  @Handles(activities.addTokens)
  async add({ model, serials }: Input<typeof api.stockTokens>, tx: Transaction) {
    const present = await lockAndFind(serials, tx);
    const refuse = (serial: string, index: number) =>
      new Refusal('already-exists', known(serial), { field: `serials.${index}`, clause: 'B.4.4.2' });
    enforce(...serials.map((serial, index) => (present.has(serial) ? refuse(serial, index) : undefined)));
    await this.insert(
      serials.map((serial) => ({ serial, model })),
      tx,
    );
  }

  @Handles(api.importTokens)
  async importList({ base64, model, dryRun }: Input<typeof api.importTokens>, caller: Caller) {
    const entries = await readDelivery(Buffer.from(base64, 'base64'));
    const tokens = entries.map(({ values }) => ({
      serial: values.serial,
      model: values.model ?? model ?? '',
    }));
    await this.store.transaction({ actor: caller }, async (tx) => {
      const present = await lockAndFind(
        tokens.map(({ serial }) => serial),
        tx,
      );
      refuseRows(
        entries.flatMap(({ row, values }) => [
          ...(present.has(values.serial)
            ? [{ row, column: 'Token Serial', cause: known(values.serial) }]
            : []),
          ...((values.model ?? model)
            ? []
            : [
                {
                  row,
                  column: 'Model',
                  cause: 'this is empty. Give a model here, or one for the whole list.',
                },
              ]),
        ]),
      );
      if (!dryRun) await this.insert(tokens, tx);
    });
    return { tokens, added: dryRun ? 0 : tokens.length };
  }

  /** In SQL, with arrays: a delivery may hold more values than one statement takes. */
  async insert(tokens: { serial: string; model: string }[], tx: Transaction): Promise<void> {
    const serials = tokens.map(({ serial }) => serial);
    await tx.db.query(
      `INSERT INTO tokens (serial, model, status) SELECT unnest($1::text[]), unnest($2::text[]), 'in-stock'`,
      [serials, tokens.map(({ model }) => model)],
    );
    await tx.db.query(
      `INSERT INTO custody (token_serial, at, status, note, actor) SELECT unnest($1::text[]), $2, 'in-stock', 'taken into stock.', $3`,
      [serials, tx.now, actor.nullable().parse(tx.cause.actor)],
    );
    for (let start = 0; start < serials.length; start += serialsInEvent) {
      const some = serials.slice(start, start + serialsInEvent);
      const summary =
        some.length === 1
          ? `Token ${some.join()} was taken into stock.`
          : `${some.length} tokens were taken into stock.`;
      await tx.publish('tokens.stocked', {
        summary,
        clause: 'B.4.4.2',
        details: { after: { serials: some } },
      });
    }
  }
}

/** Deliveries are taken in one after another. Returns those of the serials that are in the registry. */
async function lockAndFind(serials: string[], tx: Transaction): Promise<Set<string>> {
  await tx.takeTurn('tokens');
  const rows = await tx.db.find(Token, { select: { serial: true }, where: { serial: Any(serials) } });
  return new Set(rows.map(({ serial }) => serial));
}
