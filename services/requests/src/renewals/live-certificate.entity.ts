import { Flag, Moment, Text, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A certificate that is not revoked, as events tell of it. It feeds clocks and figures, and never a decision on access. */
@Entity('certificates')
export class LiveCertificate {
  @PrimaryColumn('text') serial!: string;
  @Uuid() userId!: string;
  @Text() username!: string;
  @Text() holderName!: string;
  @Uuid() participantId!: string;
  @Text() participantName!: string;
  @Moment() notAfter!: Date;
  /** Its timer has been started. */
  @Flag() watched!: boolean;
  /** The row stays until its timer has been told. */
  @Flag() revoked!: boolean;
}
