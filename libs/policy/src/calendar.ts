import { DateTime } from 'luxon';

/** Times of day, as `HH:mm`. */
export interface Hours {
  opens: string;
  closes: string;
}

export interface BusinessWeek extends Hours {
  timeZone: string;
  /** Monday is 1. */
  weekdays: number[];
}

/** A day that differs from the usual week: closed when it has no hours. */
export interface SpecialDay {
  date: string;
  name: string;
  hours: Hours | null;
}

export interface Period {
  from: Date;
  until: Date;
}

/** Looking a time zone up is slow, and the same few opening times are asked for again and again. */
const instants = new Map<string, number>();

/** Business days and their windows (A.2.2), in the calendar's own time zone whatever the machine's is. */
export class BusinessCalendar {
  private readonly special: Map<string, Hours | null>;

  constructor(
    private readonly week: BusinessWeek,
    specialDays: readonly SpecialDay[] = [],
  ) {
    this.special = new Map(specialDays.map(({ date, hours }) => [date, hours]));
  }

  /** The local date of a moment, as `YYYY-MM-DD`. */
  dateOf(moment: Date): string {
    return String(this.local(moment).toISODate());
  }

  /** A moment as people read it, with its time zone. */
  describe(moment: Date): string {
    return `${this.local(moment).toFormat('d MMM yyyy, HH:mm')} ${nameOfZone(this.week.timeZone)}`;
  }

  windowOn(date: string): Period | null {
    const usual = this.week.weekdays.includes(new Date(date).getUTCDay() || 7) ? this.week : null;
    const hours = this.special.has(date) ? this.special.get(date) : usual;
    return hours ? { from: this.at(date, hours.opens), until: this.at(date, hours.closes) } : null;
  }

  isOpen(moment: Date): boolean {
    const window = this.windowOn(this.dateOf(moment));
    return window !== null && moment >= window.from && moment < window.until;
  }

  isOpenThroughout({ from, until }: Period): boolean {
    const window = this.windowOn(this.dateOf(from));
    return window !== null && from >= window.from && until <= window.until;
  }

  /** The window of the `count`th business day after the day of `moment`. */
  businessDayAfter(moment: Date, count: number): Period {
    for (let date = this.dateOf(moment), left = count; ;) {
      date = dateAfter(date, 1);
      const window = this.windowOn(date);
      if (window && --left <= 0) return window;
    }
  }

  /** The usual opening time, a number of calendar days before the day of `moment`. */
  morningBefore(moment: Date, days: number): Date {
    return this.at(dateAfter(this.dateOf(moment), -days), this.week.opens);
  }

  /** When the day begins that lies a number of calendar days after the day of `moment`. */
  midnightAfter(moment: Date, days: number): Date {
    return this.at(dateAfter(this.dateOf(moment), days), '00:00');
  }

  /** The starts of the whole slots that fit in a day's window. */
  slotsOn(date: string, minutes: number): Date[] {
    const window = this.windowOn(date);
    if (!window) return [];
    const length = minutes * 60_000;
    const count = Math.floor((window.until.getTime() - window.from.getTime()) / length);
    return Array.from({ length: count }, (_, index) => new Date(window.from.getTime() + index * length));
  }

  private local(moment: Date): DateTime {
    return DateTime.fromJSDate(moment, { zone: this.week.timeZone }).setLocale('en-US');
  }

  private at(date: string, time: string): Date {
    const [local, zone] = [`${date}T${time}`, this.week.timeZone];
    const instant = instants.get(local + zone) ?? DateTime.fromISO(local, { zone }).toMillis();
    if (instants.size > 10_000) instants.clear();
    instants.set(local + zone, instant);
    return new Date(instant);
  }
}

/** What an officer is asked to confirm before a date's hours are set, since each is more often a slip than meant. */
export function doubtsAbout(date: string, present: SpecialDay | null | undefined, today: string): string[] {
  const day = DateTime.fromISO(date, { locale: 'en-US' }).toFormat('d MMM yyyy');
  return [
    ...(date < today ? [`${day} has passed.`] : []),
    ...(present
      ? [`${day} is ${describeHours(present.hours)} already: ${present.name}. This replaces that.`]
      : []),
  ];
}

export function describeHours(hours: Hours | null): string {
  return hours ? `open from ${hours.opens} to ${hours.closes}` : 'closed';
}

export const millisecondsInDay = 86_400_000;

export function addDays(moment: Date, days: number): Date {
  return new Date(moment.getTime() + days * millisecondsInDay);
}

/** Both dates are `YYYY-MM-DD`. */
export function dateAfter(date: string, days: number): string {
  return addDays(new Date(date), days).toISOString().slice(0, 10);
}

/** `Asia/Manila` is “Manila time”. */
export function nameOfZone(timeZone: string): string {
  return `${timeZone.replace(/.*\//, '').replaceAll('_', ' ')} time`;
}
