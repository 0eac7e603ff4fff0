import { Entity, PrimaryColumn } from 'typeorm';

/** A certificate whose revocation was heard of before its issue, as after a resend. */
@Entity('early_revocations')
export class EarlyRevocation {
  @PrimaryColumn('text') serial!: string;
}
