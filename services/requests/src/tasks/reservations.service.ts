import { Injectable } from '@nestjs/common';
import { activities, type Input } from '@nross/contracts';
import { Handles, Store, type Transaction } from '@nross/platform';
import {
  carriesOut,
  enforce,
  notBarred,
  Refusal,
  removesUser,
  requestKinds,
  type Person,
  type Step,
  type Verdict,
} from '@nross/policy';
import { In, IsNull, Not } from 'typeorm';
import { clauseOf, ReportsService } from '../reports/reports.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Share } from '../requests/share.entity';
import { CallOffsService } from './call-offs.service';
import { rebooking, Task } from './task.entity';
import { TasksService } from './tasks.service';

/** The steps that have an effect in another service. Each is reserved here first. */
export const reservedSteps: Step[] = ['application-password', 'issue', 'hand-over', 'revoke', 'create-group'];

/** Gives a decision, a withdrawal and an overtaking exactly one winner: whichever has the participant's turn first. */
@Injectable()
export class ReservationsService {
  constructor(
    private readonly requests: RequestsService,
    private readonly tasks: TasksService,
    private readonly reports: ReportsService,
    private readonly callOffs: CallOffsService,
    private readonly store: Store,
  ) {}

  @Handles(activities.reserveTask)
  reserve({ taskId, personId, otherAccounts }: Input<typeof activities.reserveTask>) {
    return this.inTurn(taskId, async (task, request, tx) => {
      if (task.status !== 'open') throw noLongerOpen();
      // A retry finds its own reservation, and must not be refused for what has happened since.
      if (task.reservedBy === personId) return;
      enforce(
        await this.whyReported(task, tx),
        await this.knowsBothPasswords(task, { id: personId, otherAccounts }, tx),
      );
      await tx.db.update(Task, taskId, { reservedBy: personId });
      await this.mark(task, request, true, tx);
    });
  }

  @Handles(activities.releaseTask)
  release({ taskId }: Input<typeof activities.releaseTask>) {
    return this.inTurn(taskId, async (task, request, tx) => {
      const { requestId, userId } = task;
      await this.mark(task, request, false, tx);
      const share = userId ? await tx.db.findOneBy(Share, { requestId, userId }) : null;
      const stopped = share?.stop ?? request.stop;
      await tx.db.update(Task, taskId, { reservedBy: null, ...(stopped && { status: 'cancelled' }) });
      if (stopped || task.status !== 'open') return stopped ?? (task.calledOff ? rebooking : null);
      const released = Object.assign(task, { reservedBy: null });
      return (await this.callOffs.callOffIfPaused(request, released, tx)) ? rebooking : null;
    });
  }

  private inTurn<T>(
    id: string,
    work: (task: Task, request: ChangeRequest, tx: Transaction) => Promise<T>,
  ): Promise<T> {
    return this.store.transaction({}, async (tx) => {
      const request = await this.requests.lock((await tx.db.findOneByOrFail(Task, { id })).requestId, tx);
      return work(await tx.db.findOneByOrFail(Task, { id }), request, tx);
    });
  }

  /** A step that carries the request out counts as taken while it is reserved. */
  private async mark(
    { requestId, userId, step }: Task,
    { kind }: ChangeRequest,
    reserved: boolean,
    { db }: Transaction,
  ) {
    if (!carriesOut(kind, step)) return;
    if (userId) {
      const [from, to] = reserved ? (['waiting', 'reserved'] as const) : (['reserved', 'waiting'] as const);
      await db.update(Share, { requestId, userId, stage: from }, { stage: to });
    } else if (step === requestKinds[kind].carriedOutAt)
      await db.update(ChangeRequest, requestId, { carriedOut: reserved });
  }

  /** B.4.3.5: nothing is put on a reported token, and it is handed to nobody. The report's own request revokes first. */
  private async whyReported(
    { participantId, requestId, userId, step, about }: Task,
    tx: Transaction,
  ): Promise<Verdict> {
    if (!userId || (step !== 'issue' && step !== 'hand-over')) return undefined;
    const report = (await this.reports.openFor(participantId, userId, tx)).find(
      (one) => one.requestId !== requestId,
    );
    if (!report) return undefined;
    const detail = removesUser(report.ground)
      ? `${about} is reported as leaving.`
      : `The e-token of ${about} is reported lost or compromised.`;
    return new Refusal('not-eligible', detail, {
      clause: clauseOf(report),
      remedy: 'Carry out the request that the report opened.',
    });
  }

  /** B.3.1. A reset and an issue can be open side by side, so the bars that a task opened with are not enough. */
  private async knowsBothPasswords(
    { userId, step }: Task,
    person: Pick<Person, 'id' | 'otherAccounts'>,
    { db }: Transaction,
  ): Promise<Verdict> {
    if (!userId || step === 'revoke') return undefined;
    const others = step === 'application-password' ? In(['issue', 'hand-over']) : 'application-password';
    const reserved = await db.findBy(Task, {
      userId,
      step: others,
      status: 'open',
      reservedBy: Not(IsNull()),
    });
    const knowers = [
      ...reserved.map(({ reservedBy }) => reservedBy),
      await this.tasks.knowsOtherPassword(step, userId),
    ];
    return notBarred(
      person,
      Object.fromEntries(knowers.flatMap((id) => (id ? [[id, 'both-passwords']] : []))),
    );
  }
}

export const noLongerOpen = () => new Refusal('wrong-step', 'This task is no longer open.');
