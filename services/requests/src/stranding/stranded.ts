import { connected, type Database } from '@nross/platform';

/** Requests with a task that nobody can take, once for each cause. */
export const strandedSql = `
  SELECT r.reference, r.kind, r.about, min(t.stranded_at) AS since, t.stranded AS cause
  FROM tasks t JOIN requests r ON r.id = t.request_id
  WHERE t.status = 'open' AND NOT t.paused AND t.stranded IS NOT NULL
  GROUP BY r.id, t.stranded
  ORDER BY since, r.reference`;

export interface StrandedRequest {
  reference: string;
  kind: string;
  about: string;
  since: Date;
  cause: string;
}

/** For an operator. It needs only the service's database. */
export function listStranded(database: Database): Promise<StrandedRequest[]> {
  return connected(database, async (db) => (await db.query<StrandedRequest>(strandedSql)).rows);
}
