import { Injectable } from '@nestjs/common';
import { activities, api, type Input, type Receipt } from '@nross/contracts';
import { Handles, Store, type Caller, type Transaction } from '@nross/platform';
import { enforce, Refusal } from '@nross/policy';
import { ClosureService } from '../closure/closure.service';
import { FollowUpsService } from '../follow-ups/follow-ups.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import type { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { isGoing, type Share } from '../requests/share.entity';
import { revocableShares, whyNotReject, whyNotWithdraw } from '../requests/withdrawal';
import { TimelineService } from '../timeline/timeline.service';
import { RequestViewsService } from '../views/request-views.service';
import { WorkflowsService } from '../workflows/workflows.service';

/** How a request, or one user's share of it, is taken back before it is carried out. */
@Injectable()
export class WithdrawalsService {
  constructor(
    private readonly requests: RequestsService,
    private readonly idempotency: IdempotencyService,
    private readonly timeline: TimelineService,
    private readonly closure: ClosureService,
    private readonly followUps: FollowUpsService,
    private readonly workflows: WorkflowsService,
    private readonly views: RequestViewsService,
    private readonly store: Store,
  ) {}

  @Handles(api.withdrawRequest)
  withdraw(input: Input<typeof api.withdrawRequest>, by: Caller) {
    const { requestId, userId, reason } = input;
    return this.act(input, by, async (request, receipt) => {
      const shares = await this.requests.sharesOf(requestId);
      enforce(whyNotWithdraw(by, request, shares, userId));
      if (!userId && !someCarriedOut(shares)) {
        if (!request.started) await this.workflows.start(request);
        try {
          await this.workflows.withdraw({ requestId, by, reason, receipt });
          return;
        } catch (error) {
          // A step was taken just now. The other shares may yet be withdrawn.
          if (!(error instanceof Refusal) || error.problem.code !== 'carried-out') throw error;
        }
      }
      await this.inTurn(requestId, by, receipt, async (locked, present, tx) => {
        enforce(whyNotWithdraw(by, locked, present, userId));
        for (const share of revocableShares(present, userId)) {
          const summary = `${by.name} withdrew the request for ${share.name}: ${reason}`;
          await this.timeline.tell(locked, 'request.withdrawn', { summary, userId: share.userId }, tx);
          await this.closure.stopShare(locked, share.userId, { outcome: 'withdrawn', reason }, tx);
        }
      });
    });
  }

  @Handles(activities.markWithdrawn)
  async markWithdrawn({ withdrawal }: Input<typeof activities.markWithdrawn>, tx: Transaction) {
    const { requestId, by, reason, receipt } = withdrawal;
    const request = await this.requests.lock(requestId, tx);
    const shares = await this.requests.sharesOf(requestId, tx);
    enforce(whyNotWithdraw(by, request, shares));
    if (someCarriedOut(shares))
      throw new Refusal('carried-out', 'It is too late to withdraw all of this request.');
    await this.idempotency.record(receipt, requestId, tx);
    await this.timeline.tell(
      request,
      'request.withdrawn',
      { summary: `${by.name} withdrew the request: ${reason}` },
      tx,
    );
    return this.closure.stop(request, { outcome: 'withdrawn', reason }, tx);
  }

  @Handles(api.rejectShare)
  reject(input: Input<typeof api.rejectShare>, by: Caller) {
    const { requestId, userId, reason, falseAlarm } = input;
    return this.act(input, by, (_, receipt) =>
      this.inTurn(requestId, by, receipt, async (request, shares, tx) => {
        enforce(whyNotReject(by, request, shares, userId));
        const summary = `${by.name} rejected the request for ${String(shares.find((one) => one.userId === userId)?.name)}: ${reason}`;
        await this.timeline.tell(
          request,
          'request.share-rejected',
          { summary, userId, details: { reason, falseAlarm } },
          tx,
        );
        await this.closure.stopShare(request, userId, { outcome: 'rejected', reason }, tx);
        await this.followUps.noteRejected(request, userId, tx);
        if (falseAlarm) await this.followUps.callFalseAlarm(request, userId, tx);
      }),
    );
  }

  private async act(
    input: { requestId: string },
    by: Caller,
    act: (request: ChangeRequest, receipt: Receipt) => Promise<void>,
  ) {
    const { requestId } = input;
    const receipt = this.idempotency.receiptFor(by, input);
    await this.idempotency.unlessRepeated(receipt, async () => {
      const request = await this.requests.visible(requestId, by);
      await act(request, receipt);
      await this.followUps.catchUp(request.participantId);
    });
    return this.views.get({ requestId }, by);
  }

  private inTurn(
    requestId: string,
    actor: Caller,
    receipt: Receipt,
    work: (request: ChangeRequest, shares: Share[], tx: Transaction) => Promise<void>,
  ) {
    return this.store.transaction({ actor, requestId }, async (tx) => {
      const request = await this.requests.lock(requestId, tx);
      await work(request, await this.requests.sharesOf(requestId, tx), tx);
      await this.idempotency.record(receipt, requestId, tx);
    });
  }
}

const someCarriedOut = (shares: Share[]) =>
  shares.some((share) => isGoing(share) && share.stage !== 'waiting');
