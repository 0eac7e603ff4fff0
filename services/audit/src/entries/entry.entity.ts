import type { Actor } from '@nross/contracts';
import { Json, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('entries')
export class Entry {
  /** Counts from 1 without gaps, in the order of arrival. */
  @PrimaryColumn('integer') position!: number;
  @Uuid() eventId!: string;
  @Text() type!: string;
  @Text() source!: string;
  @Moment() at!: Date;
  @Text() summary!: string;
  @Text() clause!: string | null;
  @Json() actor!: Actor | null;
  @Uuid() participantId!: string | null;
  @Uuid() userId!: string | null;
  @Uuid() requestId!: string | null;
  @Json() details!: object;
  @Text() hash!: string;
}

/** What an entry's hash covers, and an export holds. Stored hashes depend on these fields, so they never change. */
export function contentOf(entry: Omit<Entry, 'hash'>) {
  const {
    position,
    eventId,
    type,
    source,
    summary,
    clause,
    actor,
    participantId,
    userId,
    requestId,
    details,
  } = entry;
  return {
    position,
    eventId,
    type,
    source,
    at: entry.at.toISOString(),
    summary,
    clause,
    actor,
    participantId,
    userId,
    requestId,
    details: { ...details },
  };
}
