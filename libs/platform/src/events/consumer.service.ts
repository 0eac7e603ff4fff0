import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { InjectRepository } from '@nestjs/typeorm';
import { readEvent, type ReceivedEvent } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { In, Not, Repository } from 'typeorm';
import { Context } from '../context/context';
import { isBadData } from '../database/columns';
import { ParkedEvent } from '../database/parked-event.entity';
import { Store } from '../database/store';
import type { Transaction } from '../database/transaction';
import { methodsMarked, type Marked } from '../handlers/decorators';
import { sha256 } from '../runtime/digest';

/** Gives messages to the methods that are marked `@Consumes`. */
@Injectable()
export class ConsumerService {
  consumers: Marked<'consumes'>[] = [];

  constructor(
    @InjectRepository(ParkedEvent) private readonly parked: Repository<ParkedEvent>,
    private readonly store: Store,
    private readonly context: Context,
    private readonly discovery: DiscoveryService,
  ) {}

  onModuleInit(): void {
    this.consumers = methodsMarked('consumes', this.discovery);
  }

  countParked(): Promise<number> {
    return this.parked.countBy({ status: Not('settled') });
  }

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
    this.context.log.error({ cause, digest: sha256(value) }, 'An event was parked');
    const row = { digest: sha256(value), value: Buffer.from(value), cause };
    await this.parked.createQueryBuilder().insert().values(row).orIgnore().execute();
  }

  /** Does with parked events what an operator has asked for. */
  async revisitParked(): Promise<void> {
    const asked = await this.parked.find({
      where: { status: In(['retry', 'dismiss']) },
      order: { parkedAt: 'ASC' },
    });
    for (const { digest, value, status } of asked) {
      const cause = status === 'retry' ? await this.deliver([value.toString()]) : undefined;
      await this.store.transaction({}, async (tx) => {
        const outcome = cause ? ({ status: 'parked', cause } as const) : ({ status: 'settled' } as const);
        const { affected } = await tx.db.update(ParkedEvent, { digest, status }, outcome);
        // Another replica may have been first.
        if (!affected) return;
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
        this.context.log.info({ correlationId, event: name, eventId: id }, 'An event was handled');
    } catch (error) {
      const refused = error instanceof Refusal && error.problem.status < 500;
      if (!refused && !isBadData(error)) throw error;
      return describe(error);
    }
  }

  private async handle(events: ReceivedEvent[], tx: Transaction): Promise<ReceivedEvent[]> {
    const unseen = await tx.claim(events.map(({ id }) => `event/${id}`));
    const fresh = events.filter(({ id }) => unseen.delete(`event/${id}`));
    for (const { mark: wants, run } of this.consumers) {
      if (fresh.some(wants)) await run(fresh.filter(wants), tx);
    }
    return fresh;
  }
}

const describe = (error: unknown) => String(error).replaceAll('\0', '');
