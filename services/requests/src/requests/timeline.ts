import { Injectable } from '@nestjs/common';
import type { Actor, EventName, ReceivedEvent } from '@nross/contracts';
import { Consumes, Json, Moment, Text, Transaction, Uuid, type Announcement } from '@nross/platform';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ChangeRequest } from './request.entity';

@Entity('timeline')
export class TimelineEntry {
  @PrimaryColumn('uuid') eventId!: string;
  @Column({ type: 'bigint', insert: false }) position!: string;
  @Uuid() requestId!: string;
  @Moment() at!: Date;
  @Text() type!: string;
  @Text() summary!: string;
  @Text() clause!: string | null;
  @Json() actor!: Actor | null;
}

/** Publishes an event about a request. */
export function announce<N extends EventName>(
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

/** Publishes an event about a request, and puts it on the request's timeline at once. */
export async function tell<N extends EventName>(
  request: ChangeRequest,
  name: N,
  announcement: Announcement<N>,
  tx: Transaction,
) {
  const { id: eventId, data } = await announce(request, name, announcement, tx);
  const { summary } = announcement;
  await tx.db.insert(TimelineEntry, {
    eventId,
    requestId: request.id,
    at: tx.now,
    type: name,
    summary,
    clause: data.clause,
    actor: data.actor,
  });
}

/** Adds to each timeline what the other services did for its request. */
@Injectable()
export class Timeline {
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
