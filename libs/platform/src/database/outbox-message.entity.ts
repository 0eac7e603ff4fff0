import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { Moment, Text } from './columns';

/** An event that was written with its rows. It stays after sending, so that a lost broker can be filled again. */
@Entity('outbox')
export class OutboxMessage {
  @PrimaryGeneratedColumn('identity', { type: 'bigint' }) position!: string;
  @Text() key!: string;
  @Text() value!: string;
  @Column({ type: 'timestamptz', insert: false }) writtenAt!: Date;
  @Moment() sentAt!: Date | null;
}
