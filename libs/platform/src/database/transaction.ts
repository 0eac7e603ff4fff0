import {
  checkDetails,
  eventType,
  type Actor,
  type Cause,
  type CloudEvent,
  type EventDetails,
  type EventName,
} from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import type { EntityManager } from 'typeorm';
import { correlationId } from '../runtime/correlation';

interface Heading {
  /** One sentence for the audit log and the request's timeline. */
  summary: string;
  clause?: string | undefined;
  participantId?: string | null | undefined;
  userId?: string | null | undefined;
  /** The transaction's own by default. */
  requestId?: string;
  /** The transaction's own by default. */
  actor?: Actor | undefined;
  /** Events of one subject stay in order. It defaults to the user, or else the participant. */
  subject?: string;
}

export type Announcement<N extends EventName> = Heading &
  (EventDetails<N> extends Record<string, never> ? { details?: never } : { details: EventDetails<N> });

/** One database transaction: rows and the events that tell of them commit together, or not at all. */
export class Transaction {
  published = false;

  constructor(
    readonly db: EntityManager,
    readonly cause: Cause,
    readonly now: Date,
    private readonly source: string,
  ) {}

  /** Takes the keys that no earlier transaction took, and returns those. A concurrent taker is waited for. */
  async claim(keys: string[]): Promise<Set<string>> {
    const rows = await this.db.query<{ key: string }[]>(
      'INSERT INTO receipts (key) SELECT unnest($1::text[]) ON CONFLICT DO NOTHING RETURNING key',
      [keys],
    );
    return new Set(rows.map(({ key }) => key));
  }

  /** Waits until no other transaction holds the table's turn, for a rule that no constraint can hold. */
  async takeTurn(table: string): Promise<void> {
    await this.db.query('SELECT pg_advisory_xact_lock($1::regclass::oid::bigint)', [table]);
  }

  async publish<N extends EventName>(name: N, announcement: Announcement<N>): Promise<CloudEvent> {
    const { summary, clause = null, participantId = null, userId = null, details = {} } = announcement;
    const actor = announcement.actor ?? this.cause.actor;
    const requestId = announcement.requestId ?? this.cause.requestId;
    const event: CloudEvent = {
      specversion: '1.0',
      id: randomUUID(),
      source: `/nross/${this.source}`,
      type: eventType(name),
      subject: announcement.subject ?? userId ?? participantId ?? name,
      time: this.now.toISOString(),
      datacontenttype: 'application/json',
      correlationid: correlationId(),
      data: {
        summary,
        clause,
        actor: actor && { id: actor.id, username: actor.username, name: actor.name },
        participantId,
        userId,
        requestId,
        details,
      },
    };
    const value = JSON.stringify(event, storable);
    checkDetails(name, (JSON.parse(value) as CloudEvent).data.details);
    await this.db.query('INSERT INTO outbox (key, value) VALUES ($1, $2)', [event.subject, value]);
    this.published = true;
    return event;
  }
}

/** A refusal may quote input that PostgreSQL cannot hold, and it must reach the audit log all the same. */
function storable(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/[\0\p{Cs}]/gu, '\uFFFD') : value;
}
