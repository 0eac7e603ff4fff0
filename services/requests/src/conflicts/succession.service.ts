import { Injectable } from '@nestjs/common';
import type { Claim, Closing, Subject } from '@nross/contracts';
import type { Transaction } from '@nross/platform';
import { requestKinds } from '@nross/policy';
import { HeldClaim } from '../claims/held-claim.entity';
import { ClosureService } from '../closure/closure.service';
import { enrolmentIn } from '../kinds/kinds';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { isGoing } from '../requests/share.entity';
import { StrandingService } from '../stranding/stranding.service';
import { coversShare, coversWorkstations } from './covers';

/** Paper is the way round a request that nobody can take on, so that request must not stand in its way. */
@Injectable()
export class SuccessionService {
  constructor(
    private readonly requests: RequestsService,
    private readonly stranding: StrandingService,
    private readonly closure: ClosureService,
  ) {}

  /** Ends as much of each stranded request as the form asks again. The rest stays, and conflicts as usual. */
  async takePlaceOfStranded(
    form: ChangeRequest,
    subjects: Subject[],
    claims: Claim[],
    tx: Transaction,
  ): Promise<void> {
    const tasks = await this.stranding.strandedNow(form.participantId, tx);
    const reason = `${form.reference} (${requestKinds[form.kind].title}) takes its place, since nobody could take its next step.`;
    const closing: Closing = { outcome: 'overtaken', reason };
    const isClaimed = ({ key }: HeldClaim) => claims.some((claim) => claim.key === key);

    for (const { requestId, userId: only } of tasks.filter((task) => task.requestId !== form.id)) {
      const first = await tx.db.findOneByOrFail(ChangeRequest, { id: requestId });
      const held = await tx.db.findBy(HeldClaim, { requestId });
      // A new user has another id on each form, and is known by their address.
      const asksAgain = (userId: string) =>
        enrolmentIn(first.content)
          ? held.some((claim) => claim.userId === userId && isClaimed(claim))
          : subjects.some((one) => one.userId === userId) && coversShare(form.content, first.content, userId);
      const going = (await this.requests.sharesOf(requestId, tx)).filter(isGoing);
      const taken = going.filter(
        ({ userId, stage }) => userId === (only ?? userId) && stage === 'waiting' && asksAgain(userId),
      );

      const own = held.filter(({ userId }) => !userId);
      const whole =
        !first.carriedOut && taken.length === going.length && own.length > 0 && own.every(isClaimed);
      if (whole && coversWorkstations(form.content, first.content))
        await this.closure.stop(first, closing, tx);
      else for (const { userId } of taken) await this.closure.stopShare(first, userId, closing, tx);
    }
  }
}
