import { readEvent, type ReceivedEvent } from '@nross/contracts';
import { isBadData } from '../database/columns';
import type { Store } from '../database/store';
import { sha256 } from '../digest';
import type { Marked } from '../handlers';
import type { Log } from '../log';
import { correlated } from '../watching/correlation';

/** Gives messages to a service's consumers. */
export class Consumer {
  constructor(
    private readonly consumers: Marked<'consumes'>[],
    private readonly store: Store,
    private readonly log: Log,
  ) {}

  /**
   * Repeats are dropped, and a message that can never be handled is parked. Any other failure is thrown, so that the
   * transport offers the message again.
   */
  async consume(value: string): Promise<void> {
    const cause = await this.deliver(value);
    if (!cause) return;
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
      const cause = status === 'retry' ? await this.deliver(value.toString()) : undefined;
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

  /** Returns why the message cannot be handled, if that is so. */
  private async deliver(value: string): Promise<string | undefined> {
    let event: ReceivedEvent;
    try {
      event = readEvent(value);
    } catch (error) {
      return describe(error);
    }
    const interested = this.consumers.filter(({ mark: wants }) => wants(event));
    if (interested.length === 0) return undefined;

    return correlated(event.correlationId, async () => {
      try {
        await this.store.once(`event/${event.id}`, {}, async (tx) => {
          for (const { run } of interested) await run(event, tx);
        });
        this.log.info({ event: event.name, eventId: event.id }, 'An event was handled');
      } catch (error) {
        if (!isBadData(error)) throw error;
        return describe(error);
      }
    });
  }
}

const describe = (error: unknown) => String(error).replaceAll('\0', '');
