import type { Claim } from '@nross/contracts';
import type { Transaction } from '@nross/platform';
import { enforce, Refusal, requestKinds, type RequestKind } from '@nross/policy';

/** Makes these the request's claims, or tells of the open request that stands in the way. */
export async function stakeClaims(requestId: string, claims: Claim[], { db }: Transaction): Promise<void> {
  // Claims also yield to other keys than their own, which no constraint can hold, so they are staked in turn.
  await db.query(`SELECT pg_advisory_xact_lock('claims'::regclass::oid::bigint)`);
  await db.query('DELETE FROM claims WHERE request_id = $1', [requestId]);
  const held = await db.query<{ key: string; reference: string; kind: RequestKind }[]>(
    'SELECT key, reference, kind FROM claims JOIN requests ON id = request_id WHERE key = ANY ($1)',
    [claims.flatMap(({ key, yieldsTo }) => [key, ...yieldsTo])],
  );
  enforce(
    ...claims.map(({ key, yieldsTo, label, field }) => {
      const first = held.find((other) => other.key === key || yieldsTo.includes(other.key));
      const detail =
        first && `${first.reference} (${requestKinds[first.kind].title}) is already open for ${label}.`;
      return detail ? new Refusal('already-requested', detail, { field, clause: 'B.4.3.2' }) : undefined;
    }),
  );
  await db.query('INSERT INTO claims SELECT unnest($1::text[]), $2, unnest($3::uuid[])', [
    claims.map(({ key }) => key),
    requestId,
    claims.map(({ userId }) => userId),
  ]);
}

export async function releaseClaims(
  requestId: string,
  userId: string | null,
  { db }: Transaction,
): Promise<void> {
  await db.query('DELETE FROM claims WHERE request_id = $1 AND ($2::uuid IS NULL OR user_id = $2)', [
    requestId,
    userId,
  ]);
}
