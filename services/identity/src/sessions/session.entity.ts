import { Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('sessions')
export class Session {
  @PrimaryColumn('text') tokenHash!: string;
  @Uuid() userId!: string;
  /** A session works only with the certificate that opened it. */
  @Text() fingerprint!: string;
  @Moment() openedAt!: Date;
  @Moment() lastSeenAt!: Date;
}
