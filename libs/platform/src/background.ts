import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Operations } from './calls/operations';
import { Context } from './context';
import { Store } from './database/store';
import { consume } from './events/consumer';
import { relayOutbox } from './events/outbox-relay';
import { methodsMarked } from './handlers';
import { Repeating } from './repeating';
import { startActivityWorker } from './temporal/activity-worker';
import type { Stoppable } from './temporal/connection';
import { openTransport, type EventTransport } from './transport';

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
    const { log } = context;

    const relay = new Repeating('The outbox relay', 3, () => relayOutbox(store, transport), log);
    store.onPublished = () => relay.wake();
    running.push(relay);

    const consumers = methodsMarked('consumes', this.discovery);
    if (consumers.length > 0) {
      running.push(
        transport.subscribe(`nross.${context.service}`, ({ value }) => consume(value, consumers, store, log)),
      );
    }
    for (const { name, mark, run } of methodsMarked('every', this.discovery))
      running.push(new Repeating(name, mark, run, log));

    const worker = await startActivityWorker(context, this.operations);
    if (worker) running.push(worker);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.running.map((part) => part.stop()), this.transport.close()]);
  }
}
