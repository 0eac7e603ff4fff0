import { Injectable } from '@nestjs/common';
import { activities, requestWorkflowId, type Closing, type Input, type Stop } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { enforce, goesOn, removesUser, requestKinds, type Ending } from '@nross/policy';
import { Not } from 'typeorm';
import { ClaimsService } from '../claims/claims.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { kinds } from '../kinds/kinds';
import { PickupsService } from '../pickups/pickups.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Share } from '../requests/share.entity';
import { whyNotWithdraw } from '../requests/withdrawal';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';

/** How requests end. */
@Injectable()
export class ClosureService {
  constructor(
    private readonly requests: RequestsService,
    private readonly idempotency: IdempotencyService,
    private readonly timeline: TimelineService,
    private readonly claims: ClaimsService,
    private readonly pickups: PickupsService,
  ) {}

  @Handles(activities.markWithdrawn)
  async markWithdrawn({ withdrawal }: Input<typeof activities.markWithdrawn>, tx: Transaction) {
    const { requestId, by, reason, receipt } = withdrawal;
    const request = await this.requests.lock(requestId, tx);
    enforce(whyNotWithdraw(by, request, await this.requests.sharesOf(requestId, tx)));
    await this.idempotency.record(receipt, requestId, tx);
    await this.timeline.tell(
      request,
      'request.withdrawn',
      { summary: `${by.name} withdrew the request: ${reason}` },
      tx,
    );
    return this.stopWaiting(request, null, { outcome: 'withdrawn', reason }, tx);
  }

  @Handles(activities.markOvertaken)
  async markOvertaken(
    { participantId, by, reason }: Input<typeof activities.markOvertaken>,
    tx: Transaction,
  ) {
    const closing: Closing = { outcome: 'overtaken', reason };
    const others = await tx.db.find(ChangeRequest, {
      where: { participantId, status: 'open', id: Not(tx.cause.requestId ?? participantId) },
      order: { id: 'ASC' },
      lock: { mode: 'for_no_key_update' },
    });

    const stops: Stop[] = [];
    for (const request of others.filter(({ stop }) => !stop)) {
      if ('status' in by) {
        if (!goesOn(request, by.status)) stops.push(...(await this.stopWaiting(request, null, closing, tx)));
      } else if (isOvertakenBy(by.ground, request)) {
        const going = (await this.requests.sharesOf(request.id, tx)).filter(
          ({ status, stop }) => status === 'open' && !stop,
        );
        if (!going.some(({ userId }) => userId === by.userId)) continue;
        const alone = going.length > 1 && kinds[request.kind].shares !== 'in-one-piece';
        stops.push(...(await this.stopWaiting(request, alone ? by.userId : null, closing, tx)));
      }
    }
    return stops;
  }

  /** Closes one user's share, or the whole request. The last share to close closes the request too. */
  @Handles(activities.close)
  async close({ requestId, userId, closing }: Input<typeof activities.close>, tx: Transaction) {
    const request = await this.requests.lock(requestId, tx);
    if (request.status !== 'open') return;
    if (!userId) return this.closeRequest(request, closing, tx);

    await this.closeShares(request, userId, closing, tx);
    const shares = await this.requests.sharesOf(requestId, tx);
    const own = shares.find((share) => share.userId === userId);
    if (own && shares.length > 1) {
      await this.timeline.tell(
        request,
        'request.user-closed',
        { summary: `For ${own.name}, the request ${describe(closing)}`, userId },
        tx,
      );
    }
    if (shares.some(({ status }) => status === 'open')) return;
    const anyCompleted = shares.some(({ status }) => status === 'completed');
    await this.closeRequest(request, anyCompleted ? { outcome: 'completed', reason: null } : closing, tx);
  }

  @Handles(activities.writeMemo)
  async writeMemo({ requestId, users }: Input<typeof activities.writeMemo>, tx: Transaction) {
    const request = await this.requests.lock(requestId, tx);
    await tx.db.update(ChangeRequest, requestId, { memo: { writtenAt: tx.now.toISOString(), users } });
    const summary = `A memo instructs the System Administrator to terminate ${users.length} users.`;
    await this.timeline.tell(
      request,
      'request.memo-written',
      { summary, clause: 'B.4.5.2.2', details: { users } },
      tx,
    );
  }

  /** Marks a request, or one user's share, to end at its next wait, and cancels the waits that are open now. */
  private async stopWaiting(
    request: ChangeRequest,
    userId: string | null,
    closing: Closing,
    tx: Transaction,
  ): Promise<Stop[]> {
    const [{ id: requestId }, { db }] = [request, tx];
    if (userId) {
      await db.update(Share, { requestId, userId }, { stop: closing });
      // A batch that is still under review reaches this share only days later.
      await this.claims.release(requestId, userId, tx);
    } else await db.update(ChangeRequest, requestId, { stop: closing });

    const open = { requestId, status: 'open', ...(userId && { userId }) } as const;
    const tasks = await db.findBy(Task, open);
    await db.update(Task, open, { status: 'cancelled' });
    return tasks.map((task) => ({
      workflowId: requestWorkflowId(requestId, task.userId),
      taskId: task.id,
      closing,
    }));
  }

  private async closeShares(
    { id: requestId }: ChangeRequest,
    userId: string | null,
    { outcome, reason }: Closing,
    tx: Transaction,
  ) {
    const scope = { requestId, ...(userId && { userId }) };
    await tx.db.update(Share, { ...scope, status: 'open' }, { status: outcome, reason });
    await tx.db.update(Task, { ...scope, status: 'open' }, { status: 'cancelled' });
    await this.pickups.cancel(requestId, userId, tx);
    await this.claims.release(requestId, userId, tx);
  }

  private async closeRequest(request: ChangeRequest, closing: Closing, tx: Transaction): Promise<void> {
    const { outcome: status, reason } = closing;
    await this.closeShares(request, null, closing, tx);
    await tx.db.update(ChangeRequest, request.id, { status, reason, closedAt: tx.now });
    const { title, clause } = requestKinds[request.kind];
    const details = { status, submittedBy: request.submittedBy?.id ?? null };
    await this.timeline.tell(
      request,
      'request.closed',
      { summary: `${title} for ${request.about} ${describe(closing)}`, clause, details },
      tx,
    );
  }
}

/** Whether a request about a user falls away when that user's certificate ends on this ground. */
function isOvertakenBy(ground: Ending, { content }: ChangeRequest): boolean {
  const revokesFor = content.kind === 'certificate-revocation' ? content.ground : undefined;
  if (removesUser(ground)) return true;
  if (ground === 'renewed' || ground === 'expired') return revokesFor === 'expired';
  // Someone who is leaving must still be removed.
  return !(revokesFor && removesUser(revokesFor));
}

function describe({ outcome, reason }: Closing): string {
  const verb = outcome === 'expired' ? 'expired' : `was ${outcome}`;
  return reason ? `${verb}: ${reason}` : `${verb}.`;
}
