import type { Actor } from '@nross/contracts';
import { Json, Moment, Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** The second custodian's secret. At most one is in force, and at most one is proposed. */
@Entity('recovery_secrets')
export class RecoverySecret {
  @PrimaryColumn('uuid') id!: string;
  @Text() custodian!: string;
  @Text() hash!: string;
  @Text() status!: 'proposed' | 'in-force';
  @Moment() inForceAt!: Date;
  @Json() confirmedBy!: Actor[];
}
