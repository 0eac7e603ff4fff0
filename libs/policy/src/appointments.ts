import type { BusinessCalendar } from './calendar';

/** B.4.6.1.2, B.4.5.1.4.6. The token is brought while its new certificate is still to be installed. */
export function whatToBring(bringsToken: boolean): string {
  const token = bringsToken ? ', and the present e-token if there is one' : '';
  return `The user or a listed representative comes in person, with an identity document${token}.`;
}

/** B.4.5.1.3: a renewal may be booked for after the certificate's end, but its holder cannot log in between the two. */
export function lapseWarning(
  name: string,
  notAfter: Date,
  slot: Date,
  calendar: BusinessCalendar,
): string | undefined {
  if (slot < notAfter) return undefined;
  return `The certificate of ${name} ends on ${calendar.describe(notAfter)}, before the pickup on ${calendar.describe(slot)}. They cannot log in between the two.`;
}
