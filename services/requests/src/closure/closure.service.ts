import { Injectable } from '@nestjs/common';
import { activities, requestWorkflowId, type Closing, type Input, type Stop } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { isUndisclosed, requestKinds, reviewSteps } from '@nross/policy';
import { IsNull } from 'typeorm';
import { ClaimsService } from '../claims/claims.service';
import { PickupsService } from '../pickups/pickups.service';
import { asksBeyondUsers } from '../requests/content';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { isGoing, Share } from '../requests/share.entity';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';

/** How requests end. */
@Injectable()
export class ClosureService {
  constructor(
    private readonly requests: RequestsService,
    private readonly timeline: TimelineService,
    private readonly claims: ClaimsService,
    private readonly pickups: PickupsService,
  ) {}

  /** Closes one user's share, or the whole request. The last share to close closes the request too. */
  @Handles(activities.close)
  async close({ requestId, userId, closing }: Input<typeof activities.close>, tx: Transaction) {
    const request = await this.requests.lock(requestId, tx);
    if (request.status !== 'open') return;
    if (!userId) return this.closeRequest(request, closing, tx);

    await this.closeShare(request, userId, closing, tx);
    const shares = await this.requests.sharesOf(requestId, tx);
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

  /** Marks a request to end at its next wait, and cancels the waits that are open now. */
  async stop(request: ChangeRequest, closing: Closing, tx: Transaction): Promise<Stop[]> {
    await tx.db.update(ChangeRequest, request.id, { stop: closing });
    await this.claims.release(request.id, null, tx);
    return this.cancelTasks(request.id, null, closing, tx);
  }

  /** Ends one user's share, unless it has ended. The request goes on for as long as it has something left to do. */
  async stopShare(
    request: ChangeRequest,
    userId: string,
    closing: Closing,
    tx: Transaction,
  ): Promise<Stop[]> {
    const { id: requestId, kind, channel, content } = request;
    const going = (await this.requests.sharesOf(requestId, tx)).filter(isGoing);
    if (!going.some((share) => share.userId === userId)) return [];
    if (going.length === 1 && !asksBeyondUsers(content)) return this.stop(request, closing, tx);

    await tx.db.update(Share, { requestId, userId }, { stop: closing });
    await this.claims.release(requestId, userId, tx);
    // Until the review ends, a share has no workflow of its own to close it.
    const lastStep = reviewSteps(kind, channel).at(-1);
    const decided = await tx.db.findBy(Task, { requestId, userId: IsNull(), status: 'decided' });
    if (lastStep && !decided.some(({ decision }) => decision?.action === lastStep))
      await this.closeShare(request, userId, closing, tx);
    return this.cancelTasks(requestId, userId, closing, tx);
  }

  /** A task that is reserved has its winner already, so its workflow ends only at the wait after it. */
  private async cancelTasks(
    requestId: string,
    userId: string | null,
    closing: Closing,
    { db }: Transaction,
  ): Promise<Stop[]> {
    const open = { requestId, status: 'open', reservedBy: IsNull(), ...(userId && { userId }) } as const;
    const tasks = await db.findBy(Task, open);
    await db.update(Task, open, { status: 'cancelled', untold: closing });
    return tasks.map((task) => ({
      workflowId: requestWorkflowId(requestId, task.userId),
      taskId: task.id,
      closing,
    }));
  }

  private async closeShare(
    request: ChangeRequest,
    userId: string,
    closing: Closing,
    tx: Transaction,
  ): Promise<void> {
    const shares = await this.requests.sharesOf(request.id, tx);
    const own = shares.find((share) => share.userId === userId && share.status === 'open');
    await this.closeShares(request, userId, closing, tx);
    if (!own || (shares.length === 1 && !asksBeyondUsers(request.content))) return;
    const summary = `For ${own.name}, the request ${describe(closing)}`;
    await this.timeline.tell(request, 'request.user-closed', { summary, userId }, tx);
  }

  private async closeShares(
    request: ChangeRequest,
    userId: string | null,
    { outcome, reason }: Closing,
    tx: Transaction,
  ) {
    const { id: requestId } = request;
    const scope = { requestId, ...(userId && { userId }) };
    await tx.db.update(Share, { ...scope, status: 'open' }, { status: outcome, reason });
    await tx.db.update(Task, { ...scope, status: 'open' }, { status: 'cancelled' });
    await this.pickups.cancel(request, userId, `The request ${describe({ outcome, reason: null })}`, tx);
    await this.claims.release(requestId, userId, tx);
  }

  private async closeRequest(request: ChangeRequest, closing: Closing, tx: Transaction): Promise<void> {
    const { outcome: status, reason } = closing;
    await this.closeShares(request, null, closing, tx);
    await tx.db.update(ChangeRequest, request.id, { status, reason, closedAt: tx.now });
    const { title, clause } = requestKinds[request.kind];
    const details = {
      status,
      submittedBy: request.submittedBy?.id ?? null,
      ...(isUndisclosed(request) && { undisclosed: true as const }),
    };
    await this.timeline.tell(
      request,
      'request.closed',
      { summary: `${title} for ${request.about} ${describe(closing)}`, clause, details },
      tx,
    );
  }
}

function describe({ outcome, reason }: Closing): string {
  const verb = outcome === 'expired' ? 'expired' : `was ${outcome}`;
  return reason ? `${verb}: ${reason}` : `${verb}.`;
}
