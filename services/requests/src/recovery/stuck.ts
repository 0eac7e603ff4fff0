import { connected, type Database } from '@nross/platform';

/** A workflow does its work within seconds, so after this long something is wrong. */
const graceMinutes = 2;

/** Open requests that wait for nobody, or whose deadline went unnoticed, as of the moment `$1`. */
export const stuckSql = `
  SELECT reference, kind, about, since FROM requests r
  CROSS JOIN LATERAL (
    SELECT greatest(r.submitted_at, max(decided_at)) AS since,
      count(*) FILTER (WHERE status = 'open') AS waits,
      count(*) FILTER (WHERE status = 'open' AND user_id IS NOT NULL) AS shares_waiting,
      min(least(expires_at, CASE WHEN NOT escalated THEN due_at END)) FILTER (WHERE status = 'open' AND NOT paused) AS next_timer
    FROM tasks WHERE request_id = r.id
  ) t
  CROSS JOIN LATERAL (SELECT count(*) AS shares FROM subjects WHERE request_id = r.id AND status = 'open') s
  CROSS JOIN (SELECT $1::timestamptz - interval '${graceMinutes} minutes' AS lately) l
  WHERE status = 'open'
    AND (next_timer < lately OR since < lately AND (waits = 0 OR shares_waiting BETWEEN 1 AND shares - 1))
  ORDER BY since`;

// What an operator does. It needs only the service's database, and the service carries it out.

export interface StuckRequest {
  reference: string;
  kind: string;
  about: string;
  since: Date;
}

export function listStuck(database: Database): Promise<StuckRequest[]> {
  return connected(database, async (db) => (await db.query<StuckRequest>(stuckSql, [new Date()])).rows);
}

/** Returns false if no such request is open. */
export function askForRestart(database: Database, reference: string): Promise<boolean> {
  const sql = `UPDATE requests SET restart = true WHERE reference = $1 AND status = 'open'`;
  return connected(database, async (db) => (await db.query(sql, [reference])).rowCount === 1);
}

/** For a database that was restored while Temporal kept its newer data. */
export async function askToRestartAll(database: Database): Promise<void> {
  const sql = `UPDATE requests SET restart = true WHERE status = 'open'; UPDATE certificates SET watched = false`;
  await connected(database, (db) => db.query(sql));
}
