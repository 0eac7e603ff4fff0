import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, Store, type Caller } from '@nross/platform';
import { BusinessCalendar, describeHours, doubtsAbout, Refusal, type SpecialDay } from '@nross/policy';
import { Between, Repository } from 'typeorm';
import { CalendarEdit } from './calendar-edit.entity';
import { philippineHolidays } from './holidays';

type Edit = Pick<CalendarEdit, 'day'> | null;

const minuteOf = (moment: Date) => moment.getTime() - (moment.getTime() % 60_000);

/** Remembers the result for the latest arguments. */
function latest<A extends unknown[], R>(compute: (...values: A) => R): (...values: A) => R {
  let last: { key: string; result: R } | undefined;
  return (...values) => {
    const key = JSON.stringify(values);
    if (last?.key !== key) last = { key, result: compute(...values) };
    return last.result;
  };
}

/** The days on which NRoSS is open (A.2.2). */
@Injectable()
export class CalendarService {
  /** Time zones are slow to work with, and neither answer can change within a minute. */
  private readonly dateIn = latest((minute: number) => this.context.calendar.dateOf(new Date(minute)));
  private readonly openIn = latest((minute: number, edit: Edit) => {
    const listed = this.holidaysOf(this.dateIn(minute));
    const special = edit ? (edit.day ? [edit.day] : []) : listed;
    return new BusinessCalendar(this.context.policy.week, special).isOpen(new Date(minute));
  });

  constructor(
    @InjectRepository(CalendarEdit) private readonly edits: Repository<CalendarEdit>,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  dateOf(now: Date): string {
    return this.dateIn(minuteOf(now));
  }

  /** `edit` is today's, which the caller has just read. */
  isOpen(now: Date, edit: Edit): boolean {
    return this.openIn(minuteOf(now), edit);
  }

  @Handles(lookups.listSpecialDays)
  listYear({ year }: Input<typeof lookups.listSpecialDays>) {
    return this.specialDays(`${year}-01-01`, `${year}-12-31`);
  }

  @Handles(api.getCalendar)
  async get(query: Input<typeof api.getCalendar>) {
    return { week: this.context.policy.week, days: await this.listYear(query) };
  }

  @Handles(api.setCalendarDay)
  async set({ confirmed, ...day }: Input<typeof api.setCalendarDay>, caller: Caller) {
    const summary = `On ${day.date} NRoSS is ${describeHours(day.hours)}: ${day.name}.`;
    await this.edit(day.date, day, summary, caller, confirmed);
    return day;
  }

  @Handles(api.clearCalendarDay)
  async clear({ date }: Input<typeof api.clearCalendarDay>, caller: Caller) {
    await this.edit(date, null, `${date} is an ordinary day.`, caller);
  }

  private async edit(
    date: string,
    day: SpecialDay | null,
    summary: string,
    actor: Caller,
    confirmed = true,
  ): Promise<void> {
    await this.store.transaction({ actor }, async (tx) => {
      await tx.takeTurn('calendar_edits');
      const [before = null] = await this.specialDays(date, date, tx.db.getRepository(CalendarEdit));
      const doubts = confirmed ? [] : doubtsAbout(date, before, this.dateOf(tx.now));
      if (doubts.length > 0) throw new Refusal('unconfirmed', doubts.join(' '), { clause: 'A.2.2' });
      await tx.db.upsert(CalendarEdit, { date, day }, ['date']);
      await tx.publish('calendar.changed', { summary, clause: 'A.2.2', details: { before, after: day } });
    });
  }

  /** The holidays in the year of a date. */
  private holidaysOf(date: string): SpecialDay[] {
    return this.context.policy.holidays ? philippineHolidays(Number(date.slice(0, 4))) : [];
  }

  /** Both dates are in one year. */
  private async specialDays(first: string, last: string, edits = this.edits): Promise<SpecialDay[]> {
    const days = new Map<string, SpecialDay | null>(this.holidaysOf(first).map((day) => [day.date, day]));
    for (const { date, day } of await edits.findBy({ date: Between(first, last) })) days.set(date, day);
    return [...days.values()]
      .filter((day): day is SpecialDay => day !== null && day.date >= first && day.date <= last)
      .sort((a, b) => a.date.localeCompare(b.date));
  }
}
