import { Injectable } from '@nestjs/common';
import { activities, api, type Input, lookups, type OpenTask } from '@nross/contracts';
import { Context, Handles, paged, Peers, scopeOf, Store, Transaction, type Caller } from '@nross/platform';
import {
  barredFrom,
  deadlinesFor,
  describeRoles,
  goesOn,
  permitsFor,
  stepRules,
  steps,
  type Step,
} from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { IsNull, type SelectQueryBuilder } from 'typeorm';
import { Calendars } from '../calendars';
import { Pickup } from '../pickups/pickup.entity';
import { ChangeRequest, lockRequest, RequestSubject, subjectsOf } from '../requests/request.entity';
import { announce, tell } from '../requests/timeline';
import { Task, viewOfTask } from './task.entity';

/** Opens tasks, chases them, and lists them for those who may act. */
@Injectable()
export class Tasks {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
    private readonly calendars: Calendars,
  ) {}

  @Handles(api.listTasks)
  async inbox(query: Input<typeof api.listTasks>, caller: Caller) {
    const rows = this.store.db
      .createQueryBuilder(Task, 't')
      .innerJoinAndMapOne('t.request', ChangeRequest, 'r', 'r.id = t.requestId')
      .where(`t.status = 'open' AND t.roles && :roles AND NOT jsonb_exists(t.barred, :id)`, {
        roles: caller.roles,
        id: caller.id,
      });
    const { items, total } = await paged(
      rows as SelectQueryBuilder<Task & { request: ChangeRequest }>,
      query,
      {
        sorts: {
          urgency: ['NOT r.urgent', 't.dueAt', 't.openedAt'],
          reference: ['r.reference'],
          participant: ['r.participantName'],
          step: ['t.step'],
        },
        key: 't.id',
        searched: ['r.reference', 'r.kind', 'r.participantName', 't.about'],
        filters: {
          't.participantId': scopeOf(caller, undefined),
          't.step': query.step,
          'r.kind': query.kind,
        },
      },
    );
    return { items: items.map((task) => viewOfTask(task, task.request, caller)), total };
  }

  @Handles(activities.openTask)
  async open(
    { requestId, userId, step, sequence, now, appointment, issuedAt }: Input<typeof activities.openTask>,
    tx: Transaction,
  ) {
    const openedAt = new Date(now);
    const { participantId } = await tx.db.findOneByOrFail(ChangeRequest, { id: requestId });
    const [participant, calendar, knowsOtherPassword] = await Promise.all([
      this.peers.ask(lookups.findParticipant, { participantId }),
      this.calendars.from(openedAt),
      this.knowsOtherPassword(step, userId),
    ]);

    const request = await lockRequest(requestId, tx);
    const subjects = await subjectsOf(tx.db, requestId);
    const subject = subjects.find((one) => one.userId === userId);
    const earlier = await tx.db.findOneBy(Task, { requestId, userId: userId ?? IsNull(), sequence });
    if (earlier && earlier.step !== step)
      throw new Error(
        `The workflow of ${request.reference} is at ${step}, but its record is at ${earlier.step}.`,
      );
    if (earlier?.decision)
      return {
        decided: { ...earlier.decision, result: earlier.result ?? {}, at: Number(earlier.decidedAt) },
      };
    const { status, reason } = request;
    const stopped = subject?.stop ?? request.stop ?? (status !== 'open' && { outcome: status, reason });
    if (stopped) return { stopped };
    if (earlier) return { task: termsOf(earlier) };
    // A request that was filed just as the status changed was not there to be overtaken.
    if (participant && !goesOn(request, participant.status)) {
      const reason = `The participant is now ${participant.status}.`;
      return { stopped: { outcome: 'overtaken' as const, reason } };
    }

    const { channel, urgent, duties } = request;
    const { roles, duty, title, clause } = stepRules(step, channel);
    const pickup =
      appointment && userId ? await tx.db.findOneBy(Pickup, { requestId, userId, status: 'booked' }) : null;
    const wait = {
      step,
      channel,
      urgent,
      openedAt,
      appointment: pickup?.slot ?? null,
      issuedAt: issuedAt ? new Date(issuedAt) : null,
    };
    const about = subject?.name ?? request.about;
    const task = tx.db.create(Task, {
      ...{ id: randomUUID(), requestId, userId, participantId, sequence, step, about, openedAt },
      ...deadlinesFor(wait, calendar, this.context.policy),
      roles: [...roles],
      permits: permitsFor(step, channel, appointment),
      barred: barredFrom(duty, { duties, subjects: subjects.map((one) => one.userId) }, knowsOtherPassword),
      status: 'open',
      appointment: wait.appointment,
    });
    await tx.db.insert(Task, task);

    const summary = `“${title}” for ${about} is waiting${urgent ? ', urgently' : ''}. It is due by ${calendar.describe(task.dueAt)}.`;
    await announce(request, 'task.opened', { summary, clause, userId, details: noticeOf(task, request) }, tx);
    return { task: termsOf(task) };
  }

  @Handles(activities.remind)
  async remind({ taskId }: Input<typeof activities.remind>, tx: Transaction) {
    await this.chase(taskId, 'task.reminded', 'is due by', tx);
  }

  @Handles(activities.escalate)
  async escalate({ taskId }: Input<typeof activities.escalate>, tx: Transaction) {
    await this.chase(taskId, 'task.escalated', 'is overdue since', tx);
  }

  @Handles(activities.recordUsername)
  async recordUsername(
    { requestId, userId, username }: Input<typeof activities.recordUsername>,
    { db }: Transaction,
  ) {
    await db.update(RequestSubject, { requestId, userId }, { username });
  }

  private async chase(
    id: string,
    name: 'task.reminded' | 'task.escalated',
    state: string,
    tx: Transaction,
  ): Promise<void> {
    const task = await tx.db.findOneBy(Task, { id, status: 'open' });
    if (!task) return;
    const request = await lockRequest(task.requestId, tx);
    await tx.db.update(Task, id, { escalated: name === 'task.escalated' });
    const { title, clause } = steps[task.step];
    const summary = `“${title}” for ${task.about} ${state} ${this.calendars.usual.describe(task.dueAt)}. It is with the ${describeRoles(task.roles)}.`;
    await tell(request, name, { summary, clause, userId: task.userId, details: noticeOf(task, request) }, tx);
  }

  /** B.3.1: the officer who was shown one of a user's passwords is not shown the other. */
  private async knowsOtherPassword(step: Step, userId: string | null): Promise<string | null | undefined> {
    if (!userId || (step !== 'issue' && step !== 'hand-over' && step !== 'application-password')) return null;
    const user = await this.peers.ask(lookups.findUser, { userId });
    return step === 'application-password' ? user?.tokenPasswordKnownTo : user?.passwordKnownTo;
  }
}

function termsOf({ id, step, participantId, permits, barred, remindAt, dueAt, expiresAt }: Task): OpenTask {
  const deadlines = {
    remindAt: remindAt.getTime(),
    dueAt: dueAt.getTime(),
    expiresAt: expiresAt?.getTime() ?? null,
  };
  return { id, step, participantId, permits, barred, ...deadlines };
}

function noticeOf({ id, step, roles, barred, dueAt }: Task, { urgent }: ChangeRequest) {
  return { taskId: id, step, roles, urgent, barred: Object.keys(barred), dueAt: dueAt.toISOString() };
}
