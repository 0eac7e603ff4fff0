import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Claim, type Input, type Output } from '@nross/contracts';
import { Handles, scopeOf, type Caller, type Transaction } from '@nross/platform';
import { enforce, Refusal, requestKinds, type RequestKind } from '@nross/policy';
import { Any, Repository } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { HeldClaim } from './held-claim.entity';

type Claimed = Output<typeof api.listClaimedUsers>['items'][number];

/** Keeps two open requests off one user, or one name. */
@Injectable()
export class ClaimsService {
  constructor(@InjectRepository(HeldClaim) private readonly claims: Repository<HeldClaim>) {}

  /** Lets a form say beforehand which users it cannot be about. */
  @Handles(api.listClaimedUsers)
  async listUsers({ participantId }: Input<typeof api.listClaimedUsers>, caller: Caller) {
    const items = await withRequests(this.claims)
      .select(['c.userId AS "userId"', 'r.id AS "requestId"', 'r.reference AS reference'])
      .distinct()
      .where(`r.participantId = :id AND c.userId IS NOT NULL AND c.key NOT LIKE 'expiry:%'`, {
        id: scopeOf(caller, participantId),
      })
      .getRawMany<Claimed>();
    return { items };
  }

  /** Makes these the request's claims, or tells of the open request that stands in the way. */
  async stake(requestId: string, claims: Claim[], tx: Transaction): Promise<void> {
    // Claims also yield to other keys than their own, which no constraint can hold, so they are staked in turn.
    await tx.takeTurn('claims');
    await this.release(requestId, null, tx);
    const held = await withRequests(tx.db.getRepository(HeldClaim))
      .select(['c.key AS key', 'r.reference AS reference', 'r.kind AS kind'])
      .where({ key: Any(claims.flatMap(({ key, yieldsTo }) => [key, ...yieldsTo])) })
      .getRawMany<{ key: string; reference: string; kind: RequestKind }>();
    enforce(
      ...claims.map(({ key, yieldsTo, label, field }) => {
        const first = held.find((other) => other.key === key || yieldsTo.includes(other.key));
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

function withRequests(claims: Repository<HeldClaim>) {
  return claims.createQueryBuilder('c').innerJoin(ChangeRequest, 'r', 'r.id = c.requestId');
}
