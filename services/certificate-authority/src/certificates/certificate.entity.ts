import { Moment, Text, Uuid } from '@nross/platform';
import type { Ending } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('certificates')
export class Certificate {
  @PrimaryColumn('text') serial!: string;
  /** The fingerprint of the CA that signed it. */
  @Text() issuer!: string;
  @Text() keyFingerprint!: string;
  @Uuid() userId!: string;
  @Text() username!: string;
  @Text() holderName!: string;
  @Uuid() participantId!: string;
  @Text() participantName!: string;
  @Text() tokenSerial!: string;
  @Text() pem!: string;
  @Moment() notBefore!: Date;
  @Moment() notAfter!: Date;
  @Moment() revokedAt!: Date | null;
  @Text() ground!: Ending | null;
  /** The request that it was issued for. */
  @Uuid() requestId!: string | null;
}
