import { addDays, type BusinessCalendar } from './calendar';
import type { Channel } from './channels';
import type { Step } from './steps';

export interface DeadlineSettings {
  stepDays: Partial<Record<Step, number>>;
  standardStepDays: number;
  urgentHours: number;
  abandonedDays: number;
  collectionDays: number;
}

export interface Wait {
  step: Step;
  channel: Channel;
  urgent: boolean;
  openedAt: Date;
  appointment: Date | null;
  /** When the certificate that waits to be collected was issued. */
  issuedAt: Date | null;
  /** When what an urgent request asks for is over. */
  pointlessAfter?: Date | null;
}

export interface Deadlines {
  remindAt: Date;
  dueAt: Date;
  /** Null for a revocation that is urgent, endorsed or opened by expiry: that is never given up. */
  expiresAt: Date | null;
}

const beforeRevocation: Step[] = ['approve', 'evaluate', 'endorse', 'correct', 'revoke'];

/** Such a step is due at any hour, whatever the calendar says. */
export function isDueWithinHours({ step, urgent }: Pick<Wait, 'step' | 'urgent'>): boolean {
  return urgent && beforeRevocation.includes(step);
}

/** A step is due at the close of a business day, and its reminder goes out that morning. */
export function deadlinesFor(wait: Wait, calendar: BusinessCalendar, settings: DeadlineSettings): Deadlines {
  const { step, openedAt, appointment, issuedAt, pointlessAfter: expiresAt = null } = wait;
  if (isDueWithinHours(wait)) {
    const after = (hours: number) => addDays(openedAt, hours / 24);
    return { remindAt: after(settings.urgentHours / 2), dueAt: after(settings.urgentHours), expiresAt };
  }

  // A collector may come after the day that was booked, and the step that follows must not start overdue.
  const booked = appointment && calendar.windowOn(calendar.dateOf(appointment));
  const start = appointment && appointment > openedAt ? appointment : openedAt;
  const day =
    booked && booked.until > openedAt
      ? booked
      : calendar.businessDayAfter(start, settings.stepDays[step] ?? settings.standardStepDays);
  const deadlines = { remindAt: day.from, dueAt: day.until };
  if (issuedAt) return { ...deadlines, expiresAt: addDays(issuedAt, settings.collectionDays) };
  if (step === 'revoke' || wait.channel === 'clock') return { ...deadlines, expiresAt: null };
  return { ...deadlines, expiresAt: addDays(day.until, settings.abandonedDays) };
}

/** What falls in the hours that a date has lost moves to the next business day. Nothing moves earlier. */
export function deadlinesAfterClosing(
  date: string,
  before: Deadlines,
  calendar: BusinessCalendar,
): Deadlines {
  function dayInPlaceOf(deadline: Date | null) {
    const lastMoment = deadline && new Date(deadline.getTime() - 1);
    const lost = lastMoment && calendar.dateOf(lastMoment) === date && !calendar.isOpen(lastMoment);
    return lost ? calendar.businessDayAfter(lastMoment, 1) : undefined;
  }
  const due = dayInPlaceOf(before.dueAt);
  return {
    remindAt: due?.from ?? before.remindAt,
    dueAt: due?.until ?? before.dueAt,
    expiresAt: dayInPlaceOf(before.expiresAt)?.until ?? before.expiresAt,
  };
}
