import { Flag, Moment, Text, TextArray, Uuid } from '@nross/platform';
import { Entity, PrimaryColumn } from 'typeorm';

/** Which certificate admits whom. Every call is checked against this table, so a change takes effect at once. */
@Entity('admissions')
export class Admission {
  @PrimaryColumn('text') serial!: string;
  @Text() fingerprint!: string;
  @Uuid() userId!: string;
  @Text() tokenSerial!: string;
  @Moment() notAfter!: Date;
  /** The officer who was shown the token's passwords. */
  @Uuid() issuedBy!: string | null;
  @Moment() handedOverAt!: Date | null;
  /** Its holder has logged in with it. */
  @Flag() used!: boolean;
  @Moment() blockedAt!: Date | null;
  /** The requests that reported it. A false alarm lifts only its own block. */
  @TextArray() blockedBy!: string[];
  @Moment() revokedAt!: Date | null;
  /** When its token's password was chosen, by our clock. Null until that is reported, and after a reset. */
  @Moment() tokenPasswordChosenAt!: Date | null;
  /** The same moment as the token has noted it, which tells a new password from one reported before. */
  @Text() tokenPasswordStamp!: string | null;
  /** What the next report must answer. */
  @Text() nonce!: string | null;
  @Moment() nonceMadeAt!: Date | null;
}

/** The policy's `admissionState`, for filtering lists. */
export const admissionStateSql = `CASE
  WHEN c.revoked_at IS NOT NULL THEN 'revoked'
  WHEN c.blocked_at IS NOT NULL THEN 'blocked'
  WHEN c.not_after <= :now THEN 'expired'
  WHEN c.handed_over_at IS NOT NULL THEN 'active'
  WHEN c.serial IS NOT NULL THEN 'awaiting-hand-over'
END`;
