import { Injectable } from '@nestjs/common';
import { api, type Input, type ReceivedEvent } from '@nross/contracts';
import { Consumes, Handles, paged, Store, Transaction } from '@nross/platform';
import { Entry } from './entry.entity';

@Injectable()
export class AuditLog {
  constructor(private readonly store: Store) {}

  @Consumes()
  async append({ id, name, ...event }: ReceivedEvent, { db }: Transaction): Promise<void> {
    await db.query(`SELECT pg_advisory_xact_lock('entries'::regclass::oid::bigint)`);
    const position = ((await db.maximum(Entry, 'position')) ?? 0) + 1;
    await db.insert(Entry, { ...event, position, eventId: id, type: name });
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
    return {
      items: items.map(({ at, details, ...entry }) => ({
        ...entry,
        at: at.toISOString(),
        details: { ...details },
      })),
      total,
    };
  }
}
