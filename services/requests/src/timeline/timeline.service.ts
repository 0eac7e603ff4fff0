import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { EventName, ReceivedEvent } from '@nross/contracts';
import { Consumes, type Announcement, type Transaction } from '@nross/platform';
import { Repository } from 'typeorm';
import type { ChangeRequest } from '../requests/request.entity';
import { TimelineEntry } from './timeline-entry.entity';

/** Publishes the events about a request, and keeps its story. */
@Injectable()
export class TimelineService {
  constructor(@InjectRepository(TimelineEntry) private readonly entries: Repository<TimelineEntry>) {}

  of(requestId: string): Promise<TimelineEntry[]> {
    return this.entries.find({ where: { requestId }, order: { at: 'ASC', position: 'ASC' } });
  }

  /** Publishes an event that the timeline leaves out. */
  announce<N extends EventName>(
    request: ChangeRequest,
    name: N,
    announcement: Announcement<N>,
    tx: Transaction,
  ) {
    return tx.publish(name, {
      ...announcement,
      summary: `${request.reference}: ${announcement.summary}`,
      subject: `request/${request.id}`,
      participantId: request.participantId,
      requestId: request.id,
    });
  }

  /** Publishes an event, and puts it on the timeline at once. */
  async tell<N extends EventName>(
    request: ChangeRequest,
    name: N,
    announcement: Announcement<N>,
    tx: Transaction,
  ): Promise<void> {
    const { id: eventId, data } = await this.announce(request, name, announcement, tx);
    const [{ summary }, { clause, actor }] = [announcement, data];
    await tx.db.insert(TimelineEntry, {
      eventId,
      requestId: request.id,
      at: tx.now,
      type: name,
      summary,
      clause,
      actor,
    });
  }

  /** Adds what the other services did for each request. */
  @Consumes(({ requestId, source }) => requestId !== null && source !== '/nross/requests')
  async add(events: (ReceivedEvent & { requestId: string })[], { db }: Transaction): Promise<void> {
    await db.insert(
      TimelineEntry,
      events.map(({ id, name, requestId, at, summary, clause, actor }) => ({
        eventId: id,
        requestId,
        at,
        type: name,
        summary,
        clause,
        actor,
      })),
    );
  }
}
