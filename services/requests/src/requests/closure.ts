import { Injectable } from '@nestjs/common';
import { activities, requestWorkflowId, type Closing, type Input, type Stop } from '@nross/contracts';
import { Handles, Transaction } from '@nross/platform';
import { enforce, goesOn, removesUser, requestKinds, type Ending } from '@nross/policy';
import { Not } from 'typeorm';
import { Pickup } from '../pickups/pickup.entity';
import { Task } from '../tasks/task.entity';
import { recordCall } from './calls';
import { releaseClaims } from './claims';
import { whyNotWithdraw } from './request-views';
import { ChangeRequest, lockRequest, RequestSubject, subjectsOf } from './request.entity';
import { tell } from './timeline';

/** How requests end. */
@Injectable()
export class Closure {
  @Handles(activities.markWithdrawn)
  async markWithdrawn({ withdrawal }: Input<typeof activities.markWithdrawn>, tx: Transaction) {
    const { requestId, by, reason, receipt } = withdrawal;
    const request = await lockRequest(requestId, tx);
    enforce(whyNotWithdraw(by, request, await subjectsOf(tx.db, requestId)));
    await recordCall(receipt, requestId, tx);
    await tell(request, 'request.withdrawn', { summary: `${by.name} withdrew the request: ${reason}` }, tx);
    return stopWaiting(request, null, { outcome: 'withdrawn', reason }, tx);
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
        if (!goesOn(request, by.status)) stops.push(...(await stopWaiting(request, null, closing, tx)));
      } else if (isOvertakenBy(by.ground, request)) {
        const going = (await subjectsOf(tx.db, request.id)).filter(
          ({ status, stop }) => status === 'open' && !stop,
        );
        if (!going.some(({ userId }) => userId === by.userId)) continue;
        // A change of details is made in one piece, so one user's part of it cannot end alone.
        const alone = going.length > 1 && request.kind !== 'participant-details';
        stops.push(...(await stopWaiting(request, alone ? by.userId : null, closing, tx)));
      }
    }
    return stops;
  }

  /** Closes one user's part, or the whole request. The last part to close closes the request too. */
  @Handles(activities.close)
  async close({ requestId, userId, closing }: Input<typeof activities.close>, tx: Transaction) {
    const request = await lockRequest(requestId, tx);
    if (request.status !== 'open') return;
    if (!userId) return closeRequest(request, closing, tx);

    await closeParts(request, userId, closing, tx);
    const subjects = await subjectsOf(tx.db, requestId);
    const own = subjects.find((subject) => subject.userId === userId);
    if (own && subjects.length > 1) {
      await tell(
        request,
        'request.user-closed',
        { summary: `For ${own.name}, the request ${describe(closing)}`, userId },
        tx,
      );
    }
    if (subjects.some(({ status }) => status === 'open')) return;
    const anyCompleted = subjects.some(({ status }) => status === 'completed');
    await closeRequest(request, anyCompleted ? { outcome: 'completed', reason: null } : closing, tx);
  }

  @Handles(activities.writeMemo)
  async writeMemo({ requestId, users }: Input<typeof activities.writeMemo>, tx: Transaction) {
    const request = await lockRequest(requestId, tx);
    await tx.db.update(ChangeRequest, requestId, { memo: { writtenAt: tx.now.toISOString(), users } });
    const summary = `A memo instructs the System Administrator to terminate ${users.length} users.`;
    await tell(request, 'request.memo-written', { summary, clause: 'B.4.5.2.2', details: { users } }, tx);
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

/** Marks a request, or one user's part, to end at its next wait, and cancels the waits that are open now. */
async function stopWaiting(
  request: ChangeRequest,
  userId: string | null,
  closing: Closing,
  tx: Transaction,
): Promise<Stop[]> {
  const [{ id: requestId }, { db }] = [request, tx];
  if (userId) {
    await db.update(RequestSubject, { requestId, userId }, { stop: closing });
    // A batch that is still under review reaches this part only days later.
    await releaseClaims(requestId, userId, tx);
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

async function closeParts(
  { id: requestId }: ChangeRequest,
  userId: string | null,
  { outcome, reason }: Closing,
  tx: Transaction,
) {
  const part = { requestId, ...(userId && { userId }) };
  await tx.db.update(RequestSubject, { ...part, status: 'open' }, { status: outcome, reason });
  await tx.db.update(Task, { ...part, status: 'open' }, { status: 'cancelled' });
  await tx.db.update(Pickup, { ...part, status: 'booked' }, { status: 'cancelled' });
  await releaseClaims(requestId, userId, tx);
}

async function closeRequest(request: ChangeRequest, closing: Closing, tx: Transaction): Promise<void> {
  const { outcome: status, reason } = closing;
  await closeParts(request, null, closing, tx);
  await tx.db.update(ChangeRequest, request.id, { status, reason, closedAt: tx.now });
  const { title, clause } = requestKinds[request.kind];
  const details = { status, submittedBy: request.submittedBy?.id ?? null };
  await tell(
    request,
    'request.closed',
    { summary: `${title} for ${request.about} ${describe(closing)}`, clause, details },
    tx,
  );
}

function describe({ outcome, reason }: Closing): string {
  const verb = outcome === 'expired' ? 'expired' : `was ${outcome}`;
  return reason ? `${verb}: ${reason}` : `${verb}.`;
}
