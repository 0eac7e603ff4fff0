import { readEvent, type ReceivedEvent } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { isBadData } from '../database/columns';
import type { Store } from '../database/store';
import { type Transaction } from '../database/transaction';
import { sha256 } from '../digest';
import type { Marked } from '../handlers';
import type { Log } from '../log';

/** Gives messages to a service's consumers. */
export class Consumer {
  constructor(
    private readonly consumers: Marked<'consumes'>[],
    private readonly store: Store,
    private readonly log: Log,
  ) {}

  /**
   * Repeats are dropped, and a message that can never be handled is parked. Any other failure is thrown, so that the
   * transport offers the batch again.
   */
  async consume(values: string[]): Promise<void> {
    const cause = await this.deliver(values);
    if (!cause) return;
    const [value = ''] = values;
    if (values.length > 1) {
      for (const one of values) await this.consume([one]);
      return;
    }
    this.log.error({ cause, digest: sha256(value) }, 'An event was parked');
    await this.store.db.query(
      'INSERT INTO parked_events (digest, value, cause) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
      [sha256(value), Buffer.from(value), cause],
    );
  }

  /** Does with parked events what an operator has asked for. */
  async revisitParked(): Promise<void> {
    const asked = await this.store.db.query<{ digest: string; value: Buffer; status: string }[]>(
      `SELECT * FROM parked_events WHERE status IN ('retry', 'dismiss') ORDER BY parked_at`,
    );
    for (const { digest, value, status } of asked) {
      const cause = status === 'retry' ? await this.deliver([value.toString()]) : undefined;
      await this.store.transaction({}, async (tx) => {
        const [, changed] = await tx.db.query<[unknown, number]>(
          'UPDATE parked_events SET status = $3, cause = coalesce($4, cause) WHERE digest = $1 AND status = $2',
          [digest, status, cause ? 'parked' : 'settled', cause],
        );
        // Another replica may have been first.
        if (!changed) return;
        const [name, deed] =
          status === 'retry'
            ? (['event.retried', `retried, and it ${cause ? 'failed again' : 'was handled'}`] as const)
            : (['event.dismissed', 'dismissed'] as const);
        await tx.publish(name, { summary: `An operator had a parked event ${deed}.`, details: { digest } });
      });
    }
  }

  /** Handles all of the messages, or none. Returns why not, if one of them can never be handled. */
  private async deliver(values: string[]): Promise<string | undefined> {
    let events: ReceivedEvent[];
    try {
      events = values
        .map(readEvent)
        .filter((event) => this.consumers.some(({ mark: wants }) => wants(event)));
    } catch (error) {
      return describe(error);
    }
    if (events.length === 0) return undefined;

    try {
      const handled = await this.store.transaction({}, (tx) => this.handle(events, tx));
      for (const { correlationId, name, id } of handled)
        this.log.info({ correlationId, event: name, eventId: id }, 'An event was handled');
    } catch (error) {
      const refused = error instanceof Refusal && error.problem.status < 500;
      if (!refused && !isBadData(error)) throw error;
      return describe(error);
    }
  }

  private async handle(events: ReceivedEvent[], tx: Transaction): Promise<ReceivedEvent[]> {
    const claimed = await tx.db.query<{ key: string }[]>(
      'INSERT INTO receipts (key) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING RETURNING key',
      [events.map(({ id }) => `event/${id}`)],
    );
    const unseen = new Set(claimed.map(({ key }) => key));
    const fresh = events.filter(({ id }) => unseen.delete(`event/${id}`));
    for (const { mark: wants, run } of this.consumers) {
      if (fresh.some(wants)) await run(fresh.filter(wants), tx);
    }
    return fresh;
  }
}

const describe = (error: unknown) => String(error).replaceAll('\0', '');
