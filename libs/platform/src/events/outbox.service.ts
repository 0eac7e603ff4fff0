import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { setTimeout as sleep } from 'node:timers/promises';
import { Any, IsNull, Repository } from 'typeorm';
import { OutboxMessage } from '../database/outbox-message.entity';
import { Store } from '../database/store';
import { Reports } from '../handlers/decorators';
import type { EventTransport } from '../transport';

const batchSize = 200;
/** A send costs more than the work that it tells of, so events wait this long for others to join them. */
const lingerMs = 250;
const unsent = { sentAt: IsNull() };

@Injectable()
export class OutboxService {
  constructor(
    @InjectRepository(OutboxMessage) private readonly outbox: Repository<OutboxMessage>,
    private readonly store: Store,
  ) {}

  /** Sends what is waiting. */
  async relay(transport: EventTransport): Promise<void> {
    while (await this.outbox.existsBy(unsent)) {
      await sleep(lingerMs);
      await this.store.transaction({}, async (tx) => {
        // One replica at a time, or events would overtake each other.
        await tx.takeTurn('outbox');
        const rows = await tx.db.find(OutboxMessage, {
          where: unsent,
          order: { position: 'ASC' },
          take: batchSize,
        });
        if (rows.length === 0) return;
        await transport.publish(rows.map(({ key, value }) => ({ key, value })));
        const position = Any(rows.map((row) => row.position));
        await tx.db.update(OutboxMessage, { position }, { sentAt: () => 'now()' });
      });
    }
  }

  @Reports('nross_outbox_events')
  countUnsent() {
    return this.outbox.countBy(unsent);
  }

  @Reports('nross_outbox_oldest_seconds')
  ageOfOldestUnsent() {
    return this.store.figure(
      'SELECT extract(epoch FROM now() - min(written_at)) FROM outbox WHERE sent_at IS NULL',
    );
  }
}
