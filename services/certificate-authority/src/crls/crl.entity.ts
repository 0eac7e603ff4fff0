import { Moment } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** An issuer's latest CRL. Its number and its bytes are read and written in SQL. */
@Entity('crls')
export class Crl {
  @PrimaryColumn('text') issuer!: string;
  /** Empty until its first CRL is signed. */
  @Moment() thisUpdate!: Date | null;
}
