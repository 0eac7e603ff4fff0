import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Operations } from './calls/operations';
import { Context } from './context';
import { Store } from './database/store';
import { Consumer } from './events/consumer';
import { relayOutbox } from './events/outbox-relay';
import { methodsMarked } from './handlers';
import { Repeating } from './repeating';
import { startActivityWorker } from './temporal/activity-worker';
import { namespaceIdOf, type Stoppable } from './temporal/connection';
import { openTransport, type EventTransport } from './transport';
import { type Reading } from './watching/gauges';

const batchSize = 100;

/** All that a service does without being called: its activities, its outbox, its consumers and its timed jobs. */
@Injectable()
export class Background {
  private readonly transport: EventTransport;
  private readonly running: Stoppable[] = [];

  constructor(
    private readonly context: Context,
    private readonly store: Store,
    private readonly operations: Operations,
    private readonly discovery: DiscoveryService,
  ) {
    this.transport = openTransport(context.settings.events, context.log);
  }

  async start(): Promise<void> {
    const { context, store, transport, running } = this;
    const { log, service } = context;
    const { monitor, temporal } = context.settings;
    const group = `nross.${service}`;

    const relay = new Repeating('The outbox relay', 3, () => relayOutbox(store, transport), log);
    store.onPublished = () => relay.wake();
    running.push(relay);

    const consumers = methodsMarked('consumes', this.discovery);
    if (consumers.length > 0) {
      const consumer = new Consumer(consumers, store, log);
      running.push(
        transport.subscribe(
          group,
          (messages) => consumer.consume(messages.map(({ value }) => value)),
          batchSize,
        ),
        new Repeating('The review of parked events', 5, () => consumer.revisitParked(), log),
      );
      monitor.report(service, 'nross_consumer_lag_events', () => transport.lag(group));
      monitor.report(service, 'nross_parked_events', () =>
        store.figure(`SELECT count(*) FROM parked_events WHERE status <> 'settled'`),
      );
    }
    for (const { name, mark, run } of methodsMarked('every', this.discovery))
      running.push(new Repeating(name, mark, run, log));

    for (const { mark, run } of methodsMarked('reports', this.discovery))
      monitor.report(service, mark, async () => (await run()) as Reading);

    // Logins and revocations go on without Temporal or the broker, so only the database decides readiness.
    const askDatabase = () => store.db.query('SELECT');
    monitor.need(askDatabase);
    monitor.reportServer(service, 'postgres', askDatabase);
    monitor.reportServer(service, 'events', () => transport.lag(group));
    if (!temporal) return;
    monitor.reportServer(service, 'temporal', () => namespaceIdOf(temporal));
    running.push(await startActivityWorker(temporal, context, this.operations));
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.running.map((part) => part.stop()), this.transport.close()]);
  }
}
