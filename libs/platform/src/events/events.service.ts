import { Injectable } from '@nestjs/common';
import { Context } from '../context/context';
import { Store } from '../database/store';
import { Repeating } from '../runtime/repeating';
import type { Stoppable } from '../runtime/stoppable';
import { openTransport, type EventTransport } from '../transport';
import { ConsumerService } from './consumer.service';
import { OutboxService } from './outbox.service';

const batchSize = 100;
/** A commit wakes the relay, so it looks by the clock only for a command's events, and a dead replica's. */
const sweepSeconds = 10;

/** Joins the outbox and the consumers to the broker. */
@Injectable()
export class EventsService {
  private readonly transport: EventTransport;
  private readonly running: Stoppable[] = [];

  constructor(
    private readonly context: Context,
    private readonly store: Store,
    private readonly outbox: OutboxService,
    private readonly consumer: ConsumerService,
  ) {
    this.transport = openTransport(context.settings.events, context.log);
  }

  start(): void {
    const { consumer, transport, running } = this;
    const { log, service, settings } = this.context;
    const group = `nross.${service}`;

    const relay = new Repeating('The outbox relay', sweepSeconds, () => this.outbox.relay(transport), log, 3);
    this.store.onPublished = () => relay.wake();
    running.push(relay);
    settings.monitor.reportServer(service, 'events', () => transport.lag(group));

    if (consumer.consumers.length === 0) return;
    running.push(
      transport.subscribe(
        group,
        (messages) => consumer.consume(messages.map(({ value }) => value)),
        batchSize,
      ),
      new Repeating('The review of parked events', 5, () => consumer.revisitParked(), log),
    );
    settings.monitor.report(service, 'nross_consumer_lag_events', () => transport.lag(group));
    settings.monitor.report(service, 'nross_parked_events', () => consumer.countParked());
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all([...this.running.map((one) => one.stop()), this.transport.close()]);
  }
}
