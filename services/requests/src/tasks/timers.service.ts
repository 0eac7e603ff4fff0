import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, type Input, type Timers } from '@nross/contracts';
import { Context, Handles, type Transaction } from '@nross/platform';
import { deadlinesFor, heldUp, millisecondsInDay, type ParticipantStatus } from '@nross/policy';
import { Repository } from 'typeorm';
import { CalendarService } from '../calendar/calendar.service';
import { pointlessAfter } from '../requests/content';
import { ChangeRequest } from '../requests/request.entity';
import { TimelineService } from '../timeline/timeline.service';
import { CallOffsService } from './call-offs.service';
import { openingOf } from './task-notices';
import { Task } from './task.entity';

/** A task's reminder, deadline and expiry, which wait out a suspension. */
@Injectable()
export class TimersService {
  constructor(
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly calendar: CalendarService,
    private readonly timeline: TimelineService,
    private readonly callOffs: CallOffsService,
    private readonly context: Context,
  ) {}

  /** While a task is paused, its workflow asks again each day. */
  @Handles(activities.readTimers)
  async read({ taskId: id, now }: Input<typeof activities.readTimers>) {
    const task = await this.tasks.findOneByOrFail({ id });
    return timersOf(task, task.paused ? now + millisecondsInDay : 0);
  }

  /** Pauses the tasks that a suspension holds up. After a reinstatement, each is announced, with its whole time again. */
  async followStatus(request: ChangeRequest, status: ParticipantStatus, tx: Transaction): Promise<void> {
    const { id: requestId, participantName: name, channel, urgent } = request;
    for (const task of await tx.db.findBy(Task, { requestId, status: 'open' })) {
      const paused = heldUp(request, task.step, { name, status }) !== undefined;
      if (paused) {
        await tx.db.update(Task, task.id, { paused });
        await this.callOffs.callOffIfPaused(request, Object.assign(task, { paused }), tx);
      }
      if (paused || !task.paused) continue;

      const { step, appointment, userId } = task;
      const issued =
        userId &&
        (await tx.db.findBy(Task, { requestId, userId, step: 'issue' })).some(({ result }) => result?.issued);
      const wait = {
        step,
        channel,
        urgent,
        appointment,
        openedAt: tx.now,
        issuedAt: issued ? tx.now : null,
        pointlessAfter: pointlessAfter(request.content),
      };
      const calendar = await this.calendar.from(tx.now);
      const deadlines = deadlinesFor(wait, calendar, this.context.policy);
      await tx.db.update(Task, task.id, { paused, ...deadlines });
      await tx.db.update(ChangeRequest, requestId, { resumedAt: tx.now });
      const opening = openingOf(Object.assign(task, deadlines), request, calendar);
      await this.timeline.announce(request, 'task.opened', opening, tx);
    }
  }
}

export function timersOf({ remindAt, dueAt, expiresAt }: Task, earliest = 0): Timers {
  const at = (moment: Date) => Math.max(moment.getTime(), earliest);
  return { remindAt: at(remindAt), dueAt: at(dueAt), expiresAt: expiresAt && at(expiresAt) };
}
