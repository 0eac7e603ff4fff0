import { Injectable } from '@nestjs/common';
import { hashOf } from '@nross/audit-trail';
import { api, type Input, type ReceivedEvent } from '@nross/contracts';
import { Consumes, Handles, paged, Store, Transaction } from '@nross/platform';
import { contentOf, Entry, headOf } from './entry.entity';

@Injectable()
export class AuditLog {
  constructor(private readonly store: Store) {}

  @Consumes()
  async append(events: ReceivedEvent[], { db }: Transaction): Promise<void> {
    await db.query(`SELECT pg_advisory_xact_lock('entries'::regclass::oid::bigint)`);
    let head = await headOf(db);
    const entries = events.map(({ id, name, ...event }) => {
      const entry = { ...event, position: head.position + 1, eventId: id, type: name };
      return (head = { ...entry, hash: hashOf(contentOf(entry), head.hash) });
    });
    await db.insert(Entry, entries);
  }

  @Handles(api.listAuditEntries)
  async list(query: Input<typeof api.listAuditEntries>) {
    const rows = this.store.db.createQueryBuilder(Entry, 'e');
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
}
