import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { ReceivedEvent } from '@nross/contracts';
import { Consumes, Context, Every, Store, type Transaction } from '@nross/platform';
import { addDays, deadlinesAfterClosing, isDueWithinHours, type BusinessCalendar } from '@nross/policy';
import { Between, MoreThan, Repository } from 'typeorm';
import { CalendarService } from '../calendar/calendar.service';
import { periodOf } from '../pickups/pickup.entity';
import { RequestsService } from '../requests/requests.service';
import { CallOffsService } from '../tasks/call-offs.service';
import { Task } from '../tasks/task.entity';

/** When a day is closed or shortened, its pickups are booked again and its deadlines move (A.2.2). */
@Injectable()
export class ClosedDaysService {
  constructor(
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly callOffs: CallOffsService,
    private readonly calendar: CalendarService,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  /** It goes by the calendar as it is now, so a slip that was undone meanwhile cancels nothing. */
  @Consumes('calendar.changed')
  async followEdits(events: ReceivedEvent<'calendar.changed'>[]): Promise<void> {
    for (const date of new Set(
      events.flatMap(({ details }) => (details.after ?? details.before)?.date ?? []),
    ))
      await this.follow(date);
  }

  /** Finds a pickup that was being booked, or was between two steps, as its day was closed. */
  @Every(30)
  async followBookings(): Promise<void> {
    const now = this.context.now();
    const coming = await this.tasks.find({
      select: { id: true, appointment: true },
      where: { status: 'open', appointment: MoreThan(now) },
    });
    if (coming.length === 0) return;
    const calendar = await this.calendar.from(now);
    const dates = coming.flatMap((task) => this.lostDateOf(task, calendar) ?? []);
    for (const date of new Set(dates)) await this.follow(date);
  }

  private async follow(date: string): Promise<void> {
    // Wide enough for the date in any time zone.
    const [first, last] = [addDays(new Date(date), -1), addDays(new Date(date), 2)];
    const calendar = await this.calendar.from(first);
    const tasks = await this.tasks.findBy(
      ['appointment', 'dueAt', 'expiresAt'].map((moment) => ({
        status: 'open' as const,
        [moment]: Between(first, last),
      })),
    );
    // A transaction each, since one that held the turns of two participants could deadlock.
    for (const task of tasks) await this.store.transaction({}, (tx) => this.putOff(task, date, calendar, tx));
  }

  private async putOff(
    { id, requestId }: Task,
    date: string,
    calendar: BusinessCalendar,
    tx: Transaction,
  ): Promise<void> {
    const request = await this.requests.lock(requestId, tx);
    const task = await tx.db.findOneBy(Task, { id, status: 'open' });
    if (!task || isDueWithinHours({ step: task.step, urgent: request.urgent })) return;
    const deadlines = deadlinesAfterClosing(date, task, calendar);
    await tx.db.update(Task, id, deadlines);
    // A step that is reserved has its user at the counter.
    if (!task.appointment || this.lostDateOf(task, calendar) !== date || task.reservedBy) return;

    // Nobody loses a token for want of a day on which to come.
    const nextClose = calendar.businessDayAfter(
      task.appointment > tx.now ? task.appointment : tx.now,
      1,
    ).until;
    const expiresAt =
      deadlines.expiresAt && deadlines.expiresAt < nextClose ? nextClose : deadlines.expiresAt;
    await tx.db.update(Task, id, { expiresAt });
    const why = 'BTr is closed at that time. Another time must be booked.';
    await this.callOffs.callOff(request, task, why, tx);
  }

  /** The date of a task's appointment, if the counter is closed for any of it. */
  private lostDateOf({ appointment }: Task, calendar: BusinessCalendar): string | undefined {
    const stands = !appointment || calendar.isOpenThroughout(periodOf(appointment, this.context.policy));
    return stands ? undefined : calendar.dateOf(appointment);
  }
}
