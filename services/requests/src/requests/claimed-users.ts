import { Injectable } from '@nestjs/common';
import { api, type Input, type Output } from '@nross/contracts';
import { Handles, scopeOf, Store, type Caller } from '@nross/platform';

/** Lets a form say beforehand which users it cannot be about. */
@Injectable()
export class ClaimedUsers {
  constructor(private readonly store: Store) {}

  @Handles(api.listClaimedUsers)
  async list({ participantId }: Input<typeof api.listClaimedUsers>, caller: Caller) {
    const items = await this.store.db.query<Output<typeof api.listClaimedUsers>['items']>(
      `SELECT DISTINCT user_id AS "userId", id AS "requestId", reference FROM claims JOIN requests ON id = request_id
       WHERE participant_id = $1 AND user_id IS NOT NULL AND key NOT LIKE 'expiry:%'`,
      [scopeOf(caller, participantId)],
    );
    return { items };
  }
}
