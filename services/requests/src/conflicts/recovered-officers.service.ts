import { Injectable } from '@nestjs/common';
import { lookups, type Input } from '@nross/contracts';
import { Handles, Store } from '@nross/platform';
import { isEndedBy, treasuryId } from '@nross/policy';
import { ClosureService } from '../closure/closure.service';
import { RequestsService } from '../requests/requests.service';
import { aimsOfShare, issues } from './aims';

/** A certificate from the custodians overtakes what a replacement would, and so never a removal of access. */
@Injectable()
export class RecoveredOfficersService {
  constructor(
    private readonly requests: RequestsService,
    private readonly closure: ClosureService,
    private readonly store: Store,
  ) {}

  @Handles(lookups.makeWayForRecovery)
  async makeWay({ userId, reason, actor }: Input<typeof lookups.makeWayForRecovery>): Promise<void> {
    await this.store.transaction({ actor }, async (tx) => {
      await this.requests.takeTurn(treasuryId, tx);
      for (const { request, ...share } of await this.requests.goingShares(treasuryId, [userId], tx)) {
        const open = { aims: aimsOfShare(request, share), issues: issues(request) };
        if (isEndedBy({ ground: 'lost', issues: true }, open))
          await this.closure.stopShare(
            request,
            userId,
            { outcome: 'overtaken', reason, userStays: true },
            tx,
          );
      }
    });
  }
}
