import { readEvent, type ReceivedEvent } from '@nross/contracts';
import { isBadData } from '../database/columns';
import type { Store } from '../database/store';
import { sha256 } from '../digest';
import type { Marked } from '../handlers';
import type { Log } from '../log';

/**
 * Gives one message to a service's consumers. Repeats are dropped, and a message that can never be handled is
 * parked. Any other failure is thrown, so that the transport offers the message again.
 */
export async function consume(
  value: string,
  consumers: Marked<'consumes'>[],
  store: Store,
  log: Log,
): Promise<void> {
  const park = async (err: unknown) => {
    log.error({ err }, 'An event was parked');
    await store.db.query(
      'INSERT INTO parked_events (digest, value, cause) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
      [sha256(value), Buffer.from(value), String(err).replaceAll('\0', '')],
    );
  };

  let event: ReceivedEvent;
  try {
    event = readEvent(value);
  } catch (error) {
    return park(error);
  }

  const interested = consumers.filter(({ mark }) => mark.length === 0 || mark.includes(event.name));
  if (interested.length === 0) return;
  try {
    await store.once(`event/${event.id}`, {}, async (tx) => {
      for (const { run } of interested) await run(event, tx);
    });
  } catch (error) {
    if (!isBadData(error)) throw error;
    await park(error);
  }
}
