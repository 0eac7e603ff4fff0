import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { hashOf, origin } from '@nross/audit-trail';
import { api, type Input, type ReceivedEvent } from '@nross/contracts';
import { Consumes, Handles, paged, Transaction } from '@nross/platform';
import { Between, Repository } from 'typeorm';
import { contentOf, Entry } from './entry.entity';

/** The log of every event. Each entry’s hash covers the one before it. */
@Injectable()
export class EntriesService {
  constructor(@InjectRepository(Entry) private readonly entries: Repository<Entry>) {}

  @Consumes()
  async append(events: ReceivedEvent[], tx: Transaction): Promise<void> {
    await tx.takeTurn('entries');
    let head = await this.head(tx.db.getRepository(Entry));
    const entries = events.map(({ id, name, ...event }) => {
      const entry = { ...event, position: head.position + 1, eventId: id, type: name };
      return (head = { ...entry, hash: hashOf(contentOf(entry), head.hash) });
    });
    await tx.db.insert(Entry, entries);
  }

  @Handles(api.listAuditEntries)
  async list(query: Input<typeof api.listAuditEntries>) {
    const rows = this.entries.createQueryBuilder('e');
    if (query.from) rows.andWhere('e.at >= :from', { from: new Date(query.from) });
    if (query.until) rows.andWhere('e.at < :until', { until: new Date(query.until) });
    const { items, total } = await paged(rows, query, {
      sorts: { at: ['e.at'], position: [] },
      key: 'e.position',
      searched: ['e.summary', 'e.type', 'e.clause', `e.actor ->> 'name'`, `e.actor ->> 'username'`],
      filters: {
        'e.type': query.type,
        'e.participantId': query.participantId,
        'e.userId': query.userId,
        'e.requestId': query.requestId,
        [`e.actor ->> 'id'`]: query.actorId,
      },
    });
    return { items: items.map(contentOf), total };
  }

  /** The last entry, or the chain's origin while there is none. */
  async head(entries = this.entries): Promise<Pick<Entry, 'position' | 'hash'>> {
    const [last] = await entries.find({
      select: { position: true, hash: true },
      order: { position: 'DESC' },
      take: 1,
    });
    return { position: last?.position ?? 0, hash: last?.hash ?? origin };
  }

  between(first: number, last: number): Promise<Entry[]> {
    return this.entries.find({ where: { position: Between(first, last) }, order: { position: 'ASC' } });
  }
}
