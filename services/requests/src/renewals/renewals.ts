import type { Context } from '@nross/platform';
import { requestKindNames, type BusinessCalendar } from '@nross/policy';
import type { EntityManager } from 'typeorm';
import { kinds } from '../kinds/kinds';

// This is SQL, because it must stay quick at 100,000 certificates.

const issuingKinds = requestKindNames.filter((kind) => kinds[kind].shares === 'handed-over');

const byDateAlone = `CASE WHEN c.not_after <= :now THEN 'expired' WHEN c.not_after < :dueBefore THEN 'due' ELSE 'not-yet-due' END`;

/** For each user, the open request that will replace their certificate or has just issued it, and its task. */
const openSql = `
  SELECT DISTINCT ON (s.user_id) s.user_id, s.request_id, s.certificate_serial, r.reference, t.step
  FROM requests r
  JOIN subjects s ON s.request_id = r.id AND s.status = 'open'
  LEFT JOIN tasks t ON t.request_id = r.id AND t.status = 'open' AND coalesce(t.user_id, s.user_id) = s.user_id
  WHERE r.status = 'open'
    AND r.kind IN (${issuingKinds.map((kind) => `'${kind}'`).join(', ')})
  ORDER BY s.user_id, r.submitted_at DESC`;

/** The same as `request_id IS NULL`, which the planner takes to be rare, and so would sort every row for one page. */
export const withoutRequest = `user_id NOT IN (SELECT user_id FROM (${openSql}) w)`;

/** Each live certificate, with that request. */
const renewalsSql = `(
  SELECT c.*, w.request_id, w.reference, w.step, ${byDateAlone} AS state_by_date,
    CAST(c.not_after AT TIME ZONE :timeZone AS date) - CAST(:today AS date) AS days_left,
    CASE
      WHEN w.request_id IS NOT NULL AND w.certificate_serial IS DISTINCT FROM c.serial THEN 'awaiting-pickup'
      WHEN w.request_id IS NOT NULL AND c.not_after > :now THEN 'in-progress'
      ELSE ${byDateAlone}
    END AS state
  FROM certificates c
  LEFT JOIN (${openSql}) w USING (user_id)
  WHERE NOT c.revoked
)`;

/** The live certificates of one participant, or of all, as they stand at one moment. */
export class Renewals {
  readonly now: Date;
  readonly today: string;
  readonly calendar: BusinessCalendar;
  /** A certificate that expires before this is in its renewal window. */
  readonly dueBefore: Date;

  constructor(
    readonly context: Context,
    readonly participantId: string | undefined,
  ) {
    this.now = context.now();
    this.calendar = context.calendar;
    this.today = this.calendar.dateOf(this.now);
    this.dueBefore = this.calendar.midnightAfter(this.now, context.policy.renewalDays + 1);
  }

  rows(db: EntityManager) {
    const { now, today, dueBefore, participantId } = this;
    const { timeZone } = this.context.policy.week;
    return db
      .createQueryBuilder()
      .from(renewalsSql, 'renewals')
      .where(participantId ? 'participant_id = :participantId' : 'true')
      .setParameters({ now, dueBefore, participantId, timeZone, today });
  }
}
