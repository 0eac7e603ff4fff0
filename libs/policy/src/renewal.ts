import { canLogIn, type LoginFacts } from './access';
import { millisecondsInDay, type BusinessCalendar } from './calendar';
import { mostUsersInRequest } from './limits';
import { areOnePerson, type Person } from './roles';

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

/**
 * Shares those who are due among as few requests as can be approved. Nobody approves their own renewal, so if every
 * signatory who can log in is due, one goes in a request apart, and they approve each other's. That one comes last, since
 * it is refused if there is no other.
 */
export function renewalBatches<T extends Pick<Person, 'id' | 'roles' | 'otherAccounts'> & LoginFacts>(
  due: T[],
  everyone: T[],
  preparerId: string,
): T[][] {
  const signatories = everyone.filter(
    (one) => one.roles.includes('signatory') && !areOnePerson(one, { id: preparerId }) && canLogIn(one),
  );
  const dueOf = (person: T) => due.filter((user) => areOnePerson(user, person));
  const [first] = signatories;
  if (!first || signatories.some((one) => dueOf(one).length === 0)) return withinLimit(due);
  const apart = dueOf(first);
  return [...withinLimit(due.filter((user) => !apart.includes(user))), apart];
}

function withinLimit<T>(users: T[]): T[][] {
  if (users.length === 0) return [];
  return [users.slice(0, mostUsersInRequest), ...withinLimit(users.slice(mostUsersInRequest))];
}

/** How many days ahead the installation warns that a certificate of its own expires. */
export const warningDaysFor = {
  server: 60,
  /** A CA's certificates are cut short once it has less than their lifetime left. The warning comes a year before that. */
  authority: (certificateDays: number) => certificateDays + 365,
};
