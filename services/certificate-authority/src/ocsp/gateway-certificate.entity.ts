import { Moment, Text } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** Stored, because replicas may have different certificates, and any of them may be asked about another's. */
@Entity('gateway_certificates')
export class GatewayCertificate {
  @PrimaryColumn('text') serial!: string;
  /** The fingerprint of the CA that signed it. */
  @Text() issuer!: string;
  @Moment() notAfter!: Date;
}
