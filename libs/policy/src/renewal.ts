import { millisecondsInDay, type BusinessCalendar } from './calendar';

export const renewalStates = ['not-yet-due', 'due', 'in-progress', 'awaiting-pickup', 'expired'] as const;
export type RenewalState = (typeof renewalStates)[number];

/** Days are counted on the calendar, so that certificates that expire on one day are due together. */
export function daysLeft(notAfter: Date, now: Date, calendar: BusinessCalendar): number {
  return (Date.parse(calendar.dateOf(notAfter)) - Date.parse(calendar.dateOf(now))) / millisecondsInDay;
}

export interface RenewalNotice {
  at: Date;
  daysLeft: number;
  opensWindow: boolean;
  reminds: boolean;
}

/** B.4.5.1.3: the mornings on which a certificate's renewal opens or is recalled, earliest first. */
export function renewalNotices(
  notAfter: Date,
  calendar: BusinessCalendar,
  { renewalDays, reminderDays }: { renewalDays: number; reminderDays: readonly number[] },
): RenewalNotice[] {
  return [...new Set([renewalDays, ...reminderDays])]
    .sort((a, b) => b - a)
    .map((days) => ({
      at: calendar.morningBefore(notAfter, days),
      daysLeft: days,
      opensWindow: days === renewalDays,
      reminds: reminderDays.includes(days),
    }));
}
