import { renewalStates, type RenewalState, type Step } from '@nross/policy';
import type { EntityManager } from 'typeorm';
import type { Renewals } from './renewals';

// No figure reads every certificate. Only those that expire soon are counted, from an index, and the rest are what
// remains of the holdings. That gives states by date alone, and the few with an open request are then moved.

export interface Tally {
  state: RenewalState;
  count: number;
}

interface Move extends Tally {
  from: RenewalState;
  participantId: string;
  daysLeft: number;
  step: Step | null;
}

const live = 'FROM certificates WHERE NOT revoked AND ($1::uuid IS NULL OR participant_id = $1)';
const counts = 'count(*)::int AS soon, count(*) FILTER (WHERE not_after <= $2)::int AS expired';

export function movesOf(renewals: Renewals, db: EntityManager): Promise<Move[]> {
  return renewals
    .rows(db)
    .select(
      `participant_id AS "participantId", days_left AS "daysLeft", state_by_date AS "from", state, step`,
    )
    .addSelect('CAST(count(*) AS int)', 'count')
    .andWhere('request_id IS NOT NULL')
    .groupBy('1, 2, 3, 4, 5')
    .getRawMany<Move>();
}

function moved(moves: Move[]): Tally[] {
  return moves.flatMap((move) => [move, { state: move.from, count: -move.count }]);
}

export async function tallyParticipants(
  { participantId, now, dueBefore }: Renewals,
  moves: Move[],
  db: EntityManager,
) {
  const rows = await db.query<{ id: string; name: string; count: number; soon: number; expired: number }[]>(
    `SELECT participant_id AS id, participant_name AS name, count, coalesce(soon, 0) AS soon, coalesce(expired, 0) AS expired
     FROM holdings LEFT JOIN (SELECT participant_id, ${counts} ${live} AND not_after < $3 GROUP BY 1) c USING (participant_id)
     WHERE count > 0 AND ($1::uuid IS NULL OR participant_id = $1)`,
    [participantId, now, dueBefore],
  );
  return rows.map(({ id, name, count, soon, expired }) => ({
    id,
    name,
    tallies: [
      { state: 'expired', count: expired },
      { state: 'due', count: soon - expired },
      { state: 'not-yet-due', count: count - soon },
      ...moved(moves.filter((move) => move.participantId === id)),
    ] satisfies Tally[],
  }));
}

/** Gives the tallies of any span of days left that begins at one of `edges`, and ends just before another. */
export async function tallyDays(
  renewals: Renewals,
  edges: number[],
  total: number,
  moves: Move[],
  db: EntityManager,
) {
  const { participantId, now, today, context } = renewals;
  const { renewalDays, week } = context.policy;
  const days = [...new Set([...edges, renewalDays + 1])].sort((a, b) => a - b);
  const rows = await db.query<{ until: number; soon: number; expired: number }[]>(
    `SELECT until, soon, expired FROM (
       SELECT until, midnight, lag(midnight, 1, '-infinity') OVER (ORDER BY until) AS start
       FROM unnest($3::int[]) AS until, timezone($4, ($5::date + until)::timestamp) AS midnight
     ) span, LATERAL (SELECT ${counts} ${live} AND not_after >= start AND not_after < midnight) c`,
    [participantId, now, days, week.timeZone, today],
  );
  const spans = rows.flatMap(({ until, soon, expired }): (Tally & { daysLeft: number })[] => [
    { daysLeft: until - 1, state: 'expired', count: expired },
    { daysLeft: until - 1, state: until - 1 <= renewalDays ? 'due' : 'not-yet-due', count: soon - expired },
  ]);
  spans.push({ daysLeft: Infinity, state: 'not-yet-due', count: total - sum(spans) });
  return (minDays: number | null, maxDays: number | null): Tally[] => {
    const inside = ({ daysLeft }: { daysLeft: number }) =>
      daysLeft >= (minDays ?? -Infinity) && daysLeft <= (maxDays ?? Infinity);
    return [...spans.filter(inside), ...moved(moves.filter(inside))];
  };
}

export function sum(tallies: Tally[]): number {
  return tallies.reduce((total, { count }) => total + count, 0);
}

export function byState(tallies: Tally[]): Record<RenewalState, number> {
  const totals = Object.fromEntries(renewalStates.map((state) => [state, 0])) as Record<RenewalState, number>;
  for (const { state, count } of tallies) totals[state] += count;
  return totals;
}
