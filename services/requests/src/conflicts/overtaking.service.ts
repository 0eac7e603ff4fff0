import { Injectable } from '@nestjs/common';
import { activities, type Closing, type Input, type Stop } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { goesOn, isEndedBy, removesUser, type Ending, type ParticipantStatus } from '@nross/policy';
import { IsNull } from 'typeorm';
import { ClosureService } from '../closure/closure.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import type { Share } from '../requests/share.entity';
import { Task } from '../tasks/task.entity';
import { TimersService } from '../tasks/timers.service';
import { aimsOfShare, issues } from './aims';

/** What a revocation, or a participant's new status, does to the other requests that are open. */
@Injectable()
export class OvertakingService {
  constructor(
    private readonly requests: RequestsService,
    private readonly closure: ClosureService,
    private readonly timers: TimersService,
  ) {}

  @Handles(activities.markOvertaken)
  async markOvertaken(
    { participantId, by, reason }: Input<typeof activities.markOvertaken>,
    tx: Transaction,
  ) {
    await this.requests.takeTurn(participantId, tx);
    const closing: Closing = { outcome: 'overtaken', reason };
    return 'status' in by
      ? this.inNewStatus(participantId, by.status, closing, tx)
      : this.afterRevocation(participantId, by, closing, tx);
  }

  private async inNewStatus(
    participantId: string,
    status: ParticipantStatus,
    closing: Closing,
    tx: Transaction,
  ): Promise<Stop[]> {
    const stops: Stop[] = [];
    for (const request of await tx.db.findBy(ChangeRequest, {
      participantId,
      status: 'open',
      stop: IsNull(),
    })) {
      if (request.id === tx.cause.requestId) continue;
      if (goesOn(request, status)) await this.timers.followStatus(request, status, tx);
      else stops.push(...(await this.closure.stop(request, closing, tx)));
    }
    return stops;
  }

  private async afterRevocation(
    participantId: string,
    { userId, ground }: { userId: string; ground: Ending },
    closing: Closing,
    tx: Transaction,
  ): Promise<Stop[]> {
    const { requestId } = tx.cause;
    const own = requestId ? await tx.db.findOneBy(ChangeRequest, { id: requestId }) : null;
    const ending = { ground, issues: own !== null && issues(own) };
    const ended =
      removesUser(ground) || ground === 'uncollected' ? closing : { ...closing, userStays: true as const };

    const stops: Stop[] = [];
    for (const { request, ...share } of await this.requests.goingShares(participantId, [userId], tx)) {
      // One that has only revoked so far has no certificate of its own for this revocation to end.
      const stage = (await hasIssued(share, tx)) ? share.stage : 'waiting';
      const open = { aims: aimsOfShare(request, { userId, stage }), issues: issues(request) };
      if (request.id !== requestId && isEndedBy(ending, open))
        stops.push(...(await this.closure.stopShare(request, userId, ended, tx)));
    }
    return stops;
  }
}

async function hasIssued({ requestId, userId }: Share, { db }: Transaction): Promise<boolean> {
  const tasks = await db.findBy(Task, { requestId, userId, step: 'issue' });
  return tasks.some(({ reservedBy, decision }) => reservedBy !== null || decision?.action === 'issue');
}
