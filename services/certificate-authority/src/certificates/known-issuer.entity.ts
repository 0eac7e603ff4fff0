import { TextArray } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** A CA that has signed a certificate in the registry: one of ours, or an earlier system's. */
@Entity('issuers')
export class KnownIssuer {
  /** The fingerprint of its certificate. */
  @PrimaryColumn('text') id!: string;
  @TextArray() chain!: string[];
}
