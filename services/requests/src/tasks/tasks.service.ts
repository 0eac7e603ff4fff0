import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, lookups, type Input, type OpenTask } from '@nross/contracts';
import { Context, Handles, Peers, Reports, type Transaction } from '@nross/platform';
import {
  barredFrom,
  clauseOfStep,
  deadlinesFor,
  describeRoles,
  enforce,
  goesOn,
  heldUp,
  notBarred,
  permitsFor,
  stepNames,
  stepRules,
  steps,
  type Duty,
  type Person,
  type Step,
} from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { IsNull, LessThan, Repository } from 'typeorm';
import { CalendarService } from '../calendar/calendar.service';
import { PickupsService } from '../pickups/pickups.service';
import { pointlessAfter } from '../requests/content';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { disclosedSql } from '../requests/visibility';
import { TimelineService } from '../timeline/timeline.service';
import { CallOffsService } from './call-offs.service';
import { noticeOf, openingOf } from './task-notices';
import { rebooking, Task } from './task.entity';
import { timersOf } from './timers.service';

/** Opens tasks, chases them, and keeps each person to one duty. */
@Injectable()
export class TasksService {
  constructor(
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly timeline: TimelineService,
    private readonly pickups: PickupsService,
    private readonly callOffs: CallOffsService,
    private readonly calendar: CalendarService,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  @Handles(activities.openTask)
  async open(
    { requestId, userId, step, sequence, now, appointment, issuedAt }: Input<typeof activities.openTask>,
    tx: Transaction,
  ) {
    const openedAt = new Date(now);
    const [calendar, knowsOtherPassword] = await Promise.all([
      this.calendar.from(openedAt),
      this.knowsOtherPassword(step, userId),
    ]);

    const request = await this.requests.lock(requestId, tx);
    const { participantId } = request;
    // In the participant's turn, so that a change of status is either seen here or finds this task.
    const participant = await this.peers.ask(lookups.findParticipant, { participantId });
    const shares = await this.requests.sharesOf(requestId, tx);
    const share = shares.find((one) => one.userId === userId);
    const earlier = await tx.db.findOneBy(Task, { requestId, userId: userId ?? IsNull(), sequence });
    if (earlier && earlier.step !== step)
      throw new Error(
        `The workflow of ${request.reference} is at ${step}, but its record is at ${earlier.step}.`,
      );
    if (earlier?.decision)
      return {
        decided: { ...earlier.decision, result: earlier.result ?? {}, at: Number(earlier.decidedAt) },
      };
    if (earlier?.calledOff) return { stopped: rebooking };
    const { status, reason } = request;
    const stopped = share?.stop ?? request.stop ?? (status !== 'open' && { outcome: status, reason });
    if (stopped) return { stopped };
    if (earlier) {
      // The workflow that had reserved it is lost. The share stays reserved, since the effect may be half done.
      await tx.db.update(Task, earlier.id, { reservedBy: null });
      return { task: termsOf(earlier) };
    }
    // A request that was filed just as the status changed was not there to be overtaken.
    if (participant && !goesOn(request, participant.status)) {
      const reason = `The participant is now ${participant.status}.`;
      return { stopped: { outcome: 'overtaken' as const, reason } };
    }

    const { channel, urgent, duties } = request;
    const { roles, duty } = stepRules(step, channel);
    const wait = {
      step,
      channel,
      urgent,
      openedAt,
      appointment: appointment && userId ? await this.pickups.bookedFor(requestId, userId, tx) : null,
      issuedAt: issuedAt ? new Date(Math.max(issuedAt, Number(request.resumedAt))) : null,
      pointlessAfter: pointlessAfter(request.content),
    };
    const about = share?.name ?? request.about;
    const task = tx.db.create(Task, {
      ...{ id: randomUUID(), requestId, userId, participantId, sequence, step, about, openedAt },
      ...deadlinesFor(wait, calendar, this.context.policy),
      roles: [...roles],
      permits: permitsFor(step, channel, appointment),
      barred: barredFrom(duty, { duties, subjects: shares.map((one) => one.userId) }, knowsOtherPassword),
      status: 'open',
      paused: Boolean(participant && heldUp(request, step, participant)),
      appointment: wait.appointment,
    });
    if (issuedAt) await keepTimeToCollect(task, tx);
    await tx.db.insert(Task, task);
    if (await this.callOffs.callOffIfPaused(request, task, tx)) return { stopped: rebooking };
    if (!task.paused)
      await this.timeline.announce(request, 'task.opened', openingOf(task, request, calendar), tx);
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

  /**
   * Binds a person to one duty on a request, and bars them from its open tasks of any other. The users of a batch
   * are served side by side, by workflows that know nothing of each other, so this comes before the decision.
   */
  async takeDuty(requestId: string, person: Person, duty: Duty, tx: Transaction): Promise<void> {
    const { duties, channel } = await this.requests.lock(requestId, tx);
    enforce(notBarred(person, barredFrom(duty, { duties, subjects: [] })));
    const taken = { [person.id]: duty };
    await tx.db.update(ChangeRequest, requestId, { duties: { ...duties, ...taken } });

    for (const { id, step, barred } of await tx.db.findBy(Task, { requestId, status: 'open' })) {
      const bar = barredFrom(stepRules(step, channel).duty, { duties: taken, subjects: [] });
      if (bar[person.id]) await tx.db.update(Task, id, { barred: { ...bar, ...barred } });
    }
  }

  @Reports('nross_open_tasks')
  async countOpen() {
    const open = await this.tasks
      .createQueryBuilder('t')
      .select(['t.step AS step', 'CAST(count(*) AS int) AS value'])
      .where({ status: 'open' })
      .groupBy('t.step')
      .getRawMany<{ step: Step; value: number }>();
    return stepNames.map((step) => open.find((one) => one.step === step) ?? { step, value: 0 });
  }

  @Reports('nross_overdue_tasks')
  countOverdue(participantId?: string, disclosedOnly = false) {
    const overdue = this.tasks.createQueryBuilder('t').where({
      status: 'open',
      paused: false,
      dueAt: LessThan(this.context.now()),
      ...(participantId && { participantId }),
    });
    if (disclosedOnly) overdue.innerJoin(ChangeRequest, 'r', 'r.id = t.requestId').andWhere(disclosedSql);
    return overdue.getCount();
  }

  private async chase(
    id: string,
    name: 'task.reminded' | 'task.escalated',
    state: string,
    tx: Transaction,
  ): Promise<void> {
    const task = await tx.db.findOneBy(Task, { id, status: 'open' });
    if (!task) return;
    const request = await this.requests.lock(task.requestId, tx);
    await tx.db.update(Task, id, { escalated: name === 'task.escalated' });
    const [{ title }, clause] = [steps[task.step], clauseOfStep(request.kind, task.step)];
    const summary = `“${title}” for ${task.about} ${state} ${this.context.calendar.describe(task.dueAt)}. It is with the ${describeRoles(task.roles)}.`;
    await this.timeline.tell(
      request,
      name,
      { summary, clause, userId: task.userId, details: noticeOf(task, request) },
      tx,
    );
  }

  /** B.3.1: the officer who was shown one of a user's passwords is not shown the other. */
  async knowsOtherPassword(step: Step, userId: string | null): Promise<string | null | undefined> {
    if (!userId || (step !== 'issue' && step !== 'hand-over' && step !== 'application-password')) return null;
    const user = await this.peers.ask(lookups.findUser, { userId });
    return step === 'application-password' ? user?.tokenPasswordKnownTo : user?.passwordKnownTo;
  }
}

/** A closed day may have put off the last day to collect a token, and the share's later tasks keep that. */
async function keepTimeToCollect(task: Task, { db }: Transaction): Promise<void> {
  const { requestId, userId, sequence } = task;
  const last = await db.findOneBy(Task, { requestId, userId: userId ?? IsNull(), sequence: sequence - 1 });
  if (last?.step !== 'issue' && Number(last?.expiresAt) > Number(task.expiresAt))
    task.expiresAt = last?.expiresAt ?? null;
}

function termsOf(task: Task): OpenTask {
  const { id, step, participantId, permits, barred } = task;
  return { id, step, participantId, permits, barred, ...timersOf(task) };
}
