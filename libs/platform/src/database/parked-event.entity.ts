import { Column, Entity, PrimaryColumn } from 'typeorm';
import { Moment, Text } from './columns';

/** A message that no retry could handle. An operator asks for a retry or a dismissal, and the service carries it out. */
@Entity('parked_events')
export class ParkedEvent {
  @PrimaryColumn('text') digest!: string;
  @Column('bytea') value!: Buffer;
  @Text() cause!: string;
  @Moment() parkedAt!: Date;
  @Text() status!: 'parked' | 'retry' | 'dismiss' | 'settled';
}
