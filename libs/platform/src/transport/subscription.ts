import type { Driver, Member } from './driver';
import type { MessageHandler, Subscription, TransportLog } from './event-transport';
import { GRACE_MS, pause, severance, unlessAborted, within } from '../runtime/waiting';

const backoff = (failures: number, longestMs: number) => Math.min(100 * 2 ** failures, longestMs);

/** Keeps one member in a group until stopped, through failures of the server and of the handler. */
export function subscribe(
  driver: Driver,
  { group, most }: Pick<Member, 'group' | 'most'>,
  handle: MessageHandler,
  log: TransportLog,
): Subscription {
  const stopper = new AbortController();
  const stopping = stopper.signal;
  let connection = severance();
  let markReady: () => void;
  const ready = new Promise<void>((resolve) => (markReady = resolve));

  const deliver: Member['deliver'] = async (messages, confirmClaim) => {
    for (let failures = 0; ; failures++) {
      stopping.throwIfAborted();
      if (failures > 0) await confirmClaim();
      try {
        await unlessAborted(connection.signal, handle(messages));
        return;
      } catch (err) {
        connection.signal.throwIfAborted();
        log.warn({ err, group }, 'Events were not handled, and will be tried again');
      }
      await pause(backoff(failures, 5000), stopping);
    }
  };

  async function stayInGroup() {
    let failures = 0;
    const joined = () => {
      failures = 0;
      markReady();
    };
    while (!stopping.aborted) {
      connection = severance();
      await driver
        .read({ group, most, stopping, severed: connection.signal, joined, deliver })
        .catch((err: unknown) => {
          // One line in about a minute is enough for an outage.
          if (stopping.aborted || failures % 60 > 0) return;
          log.warn({ err, group }, 'Events cannot be read; reconnecting');
        });
      connection.abort();
      await pause(backoff(failures++, 1000), stopping);
    }
  }

  const reading = stayInGroup();
  return {
    ready,
    async stop() {
      stopper.abort();
      await within(GRACE_MS, reading).catch(() => connection.abort());
    },
  };
}
