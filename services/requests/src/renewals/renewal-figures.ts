import { Injectable } from '@nestjs/common';
import { api, type Input, type Output } from '@nross/contracts';
import { Context, Handles, narrow, scopeOf, Store, type Caller } from '@nross/platform';
import { addDays, renewalStates, stepNames, type RenewalState, type Step } from '@nross/policy';
import { Calendars } from '../calendars';

/** Each live certificate, with the open request that will replace it or has just issued it, and that request's task. */
const renewalsSql = `(
  SELECT c.*, w.request_id, w.reference, w.step, d.days_left,
    CASE
      WHEN w.request_id IS NOT NULL AND w.certificate_serial IS DISTINCT FROM c.serial THEN 'awaiting-pickup'
      WHEN c.not_after <= :now THEN 'expired'
      WHEN w.request_id IS NOT NULL THEN 'in-progress'
      WHEN d.days_left <= :renewalDays THEN 'due'
      ELSE 'not-yet-due'
    END AS state
  FROM certificates c
  CROSS JOIN LATERAL (SELECT CAST(c.not_after AT TIME ZONE :timeZone AS date) - CAST(:today AS date) AS days_left) d
  LEFT JOIN (
    SELECT DISTINCT ON (s.user_id) s.user_id, s.request_id, s.certificate_serial, r.reference, t.step
    FROM requests r
    JOIN subjects s ON s.request_id = r.id AND s.status = 'open'
    LEFT JOIN tasks t ON t.request_id = r.id AND t.status = 'open' AND coalesce(t.user_id, s.user_id) = s.user_id
    WHERE r.status = 'open'
      AND r.kind IN ('participant-onboarding', 'user-enrolment', 'certificate-renewal', 'certificate-reissue', 'token-replacement')
    ORDER BY s.user_id, r.submitted_at DESC
  ) w USING (user_id)
  WHERE NOT c.revoked
)`;

const columns = `serial, user_id AS "userId", username, holder_name AS "holderName", participant_id AS "participantId",
  participant_name AS "participantName", not_after AS "notAfter", days_left AS "daysLeft", state, step,
  request_id AS "requestId", reference`;

const bands = [
  [null, -1],
  [0, 7],
  [8, 14],
  [15, 30],
  [31, 60],
  [61, null],
] as const;
const weeksShown = 12;

type Renewal = Omit<Output<typeof api.listRenewals>['items'][number], 'notAfter'> & { notAfter: Date };

interface Tally {
  participantId: string;
  participantName: string;
  daysLeft: number;
  state: RenewalState;
  step: Step | null;
  count: number;
}

@Injectable()
export class RenewalFigures {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly calendars: Calendars,
  ) {}

  @Handles(api.listRenewals)
  async list(query: Input<typeof api.listRenewals>, caller: Caller) {
    const { minDays, maxDays } = query;
    const rows = this.renewals(scopeOf(caller, query.participantId));
    if (minDays !== undefined) rows.andWhere('days_left >= :minDays', { minDays });
    if (maxDays !== undefined) rows.andWhere('days_left <= :maxDays', { maxDays });
    narrow(rows, query, {
      sorts: {
        daysLeft: ['not_after'],
        holder: ['holder_name'],
        participant: ['participant_name', 'not_after'],
        state: ['state', 'not_after'],
      },
      key: 'serial',
      searched: ['holder_name', 'username', 'participant_name'],
      filters: { state: query.state, step: query.step },
    });
    const [page, counted] = await Promise.all([
      rows.clone().select(columns).getRawMany<Renewal>(),
      rows
        .clone()
        .select('CAST(count(*) AS int)', 'total')
        .orderBy()
        .offset(undefined)
        .limit(undefined)
        .getRawOne<{ total: number }>(),
    ]);
    return {
      items: page.map((row) => ({ ...row, notAfter: row.notAfter.toISOString() })),
      total: counted?.total ?? 0,
    };
  }

  @Handles(api.getRenewalFigures)
  async figures(query: Input<typeof api.getRenewalFigures>, caller: Caller) {
    const now = this.context.now();
    const participantId = scopeOf(caller, query.participantId);
    const tallies = await this.renewals(participantId)
      .select(
        `participant_id AS "participantId", max(participant_name) AS "participantName", state, step, CAST(count(*) AS int) AS count,
        greatest(-1, least(days_left, ${weeksShown * 7})) AS "daysLeft"`,
      )
      .groupBy('participant_id, state, step, "daysLeft"')
      .getRawMany<Tally>();
    const [{ overdueTasks }] = await this.store.db.query<[{ overdueTasks: number }]>(
      `SELECT count(*)::int AS "overdueTasks" FROM tasks WHERE status = 'open' AND due_at < $1 AND ($2::uuid IS NULL OR participant_id = $2)`,
      [now, participantId],
    );

    const within = (minDays: number | null, maxDays: number | null) =>
      byState(
        tallies.filter(
          ({ daysLeft }) => daysLeft >= (minDays ?? -Infinity) && daysLeft <= (maxDays ?? Infinity),
        ),
      );
    const participants = new Map(tallies.map((tally) => [tally.participantId, tally.participantName]));
    return {
      asOf: now.toISOString(),
      overdueTasks,
      byState: byState(tallies),
      byDaysLeft: bands.map(([minDays, maxDays]) => ({
        minDays,
        maxDays,
        byState: within(minDays, maxDays),
      })),
      byWeek: Array.from({ length: weeksShown }, (_, week) => {
        const [minDays, maxDays] = [week * 7, week * 7 + 6];
        return {
          from: this.calendars.usual.dateOf(addDays(now, minDays)),
          minDays,
          maxDays,
          byState: within(minDays, maxDays),
        };
      }),
      byParticipant: [...participants]
        .map(([id, participantName]) => ({
          participantId: id,
          participantName,
          byState: byState(tallies.filter((tally) => tally.participantId === id)),
        }))
        .sort((a, b) => a.participantName.localeCompare(b.participantName, 'en')),
      byStep: stepNames
        .map((step) => ({ step, count: sum(tallies.filter((tally) => tally.step === step)) }))
        .filter(({ count }) => count > 0),
    };
  }

  private renewals(participantId: string | undefined) {
    const now = this.context.now();
    const { renewalDays, week } = this.context.policy;
    return this.store.db
      .createQueryBuilder()
      .from(renewalsSql, 'renewals')
      .where(participantId ? 'participant_id = :participantId' : 'true')
      .setParameters({
        now,
        renewalDays,
        participantId,
        timeZone: week.timeZone,
        today: this.calendars.usual.dateOf(now),
      });
  }
}

function sum(tallies: Tally[]): number {
  return tallies.reduce((total, { count }) => total + count, 0);
}

function byState(tallies: Tally[]): Record<RenewalState, number> {
  const entries = renewalStates.map((state) => [
    state,
    sum(tallies.filter((tally) => tally.state === state)),
  ]);
  return Object.fromEntries(entries) as Record<RenewalState, number>;
}
