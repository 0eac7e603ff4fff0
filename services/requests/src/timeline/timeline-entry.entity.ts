import type { Actor } from '@nross/contracts';
import { Json, Moment, Text, Uuid } from '@nross/platform';
import { Column, Entity, PrimaryColumn } from 'typeorm';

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
