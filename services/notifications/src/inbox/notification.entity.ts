import { Flag, Json, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryGeneratedColumn } from 'typeorm';

/** An appointment, as it stood when a notification told of it. */
export interface CalendarEntry {
  /** Stays when it is moved, so that a calendar replaces the entry with its next revision. */
  uid: string;
  revision: number;
  from: string;
  until: string;
  title: string;
  cancelled: boolean;
}

@Entity('notifications')
export class Notification {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Uuid() userId!: string;
  @Text() email!: string;
  @Moment() at!: Date;
  @Text() text!: string;
  @Uuid() requestId!: string | null;
  /** Its e-mail does not wait for others to join it. */
  @Flag() urgent!: boolean;
  @Json() calendarEntry!: CalendarEntry | null;
  @Moment() readAt!: Date | null;
  @Text() mail!: 'none' | 'waiting' | 'sent' | 'refused';
}
