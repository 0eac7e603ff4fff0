import type { EventTransport, Subscription, TransportLog } from './event-transport';
import type { TransportSettings } from '../context/servers';
import { createTopic, kafkaDriver } from './kafka';
import { createTables, postgresDriver } from './postgres';
import { subscribe } from './subscription';
import { GRACE_MS, severance, unlessAborted, within } from '../runtime/waiting';

const PUBLISH_WITHIN_MS = 10_000;

/** Creates the topic or the tables, unless they exist. */
export function prepareTransport(settings: TransportSettings): Promise<void> {
  return settings.kind === 'kafka' ? createTopic(settings) : createTables(settings);
}

/** Connects on first use, so it succeeds while the server is down. */
export function openTransport(settings: TransportSettings, log: TransportLog): EventTransport {
  const publishing = severance();
  const driver =
    settings.kind === 'kafka'
      ? kafkaDriver(settings, publishing.signal)
      : postgresDriver(settings, publishing.signal);
  const subscriptions = new Set<Subscription>();
  let closing: Promise<void> | undefined;

  function requireOpen() {
    if (closing) throw new Error('The event transport is closed');
  }

  async function close() {
    await Promise.allSettled([
      ...[...subscriptions].map((subscription) => subscription.stop()),
      within(GRACE_MS, driver.disconnect()),
    ]);
    publishing.abort();
  }

  return {
    async publish(messages) {
      requireOpen();
      if (messages.length === 0) return;
      await within(PUBLISH_WITHIN_MS, unlessAborted(publishing.signal, driver.publish(messages)));
    },
    subscribe(group, handle, most) {
      requireOpen();
      const subscription = subscribe(driver, { group, most }, handle, log);
      subscriptions.add(subscription);
      return subscription;
    },
    lag: (group) => driver.lag(group),
    close: () => (closing ??= close()),
  };
}
