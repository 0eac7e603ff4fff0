import { Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A call that had an effect, by its idempotency key. */
@Entity('calls')
export class Call {
  @PrimaryColumn('text') key!: string;
  @Text() digest!: string;
  @Uuid() requestId!: string;
}
