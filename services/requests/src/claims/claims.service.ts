import { Injectable } from '@nestjs/common';
import type { Claim } from '@nross/contracts';
import type { Transaction } from '@nross/platform';
import { enforce, Refusal, requestKinds, type RequestKind } from '@nross/policy';
import { Any } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { HeldClaim } from './held-claim.entity';

/** Keeps two open requests off one name or address. */
@Injectable()
export class ClaimsService {
  /** Makes these the request's claims, or tells of the open request that stands in the way. */
  async stake(requestId: string, claims: Claim[], tx: Transaction): Promise<void> {
    await this.release(requestId, null, tx);
    if (claims.length === 0) return;
    // In turn, so that the loser of a race is told who won.
    await tx.takeTurn('claims');
    const held = await tx.db
      .createQueryBuilder(HeldClaim, 'c')
      .innerJoin(ChangeRequest, 'r', 'r.id = c.requestId')
      .select(['c.key AS key', 'r.reference AS reference', 'r.kind AS kind'])
      .where({ key: Any(claims.map(({ key }) => key)) })
      .getRawMany<{ key: string; reference: string; kind: RequestKind }>();
    enforce(
      ...claims.map(({ key, label, field }) => {
        const first = held.find((other) => other.key === key);
        const detail =
          first && `${first.reference} (${requestKinds[first.kind].title}) is already open for ${label}.`;
        return detail ? new Refusal('already-requested', detail, { field, clause: 'B.4.3.2' }) : undefined;
      }),
    );
    await tx.db.insert(
      HeldClaim,
      claims.map(({ key, userId }) => ({ key, requestId, userId })),
    );
  }

  /** Frees what one user's share holds, or all that the request does. */
  async release(requestId: string, userId: string | null, { db }: Transaction): Promise<void> {
    await db.delete(HeldClaim, { requestId, ...(userId && { userId }) });
  }
}
