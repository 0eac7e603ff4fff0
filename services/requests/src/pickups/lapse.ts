import type { User } from '@nross/contracts';
import { fullName, lapseWarning, type BusinessCalendar } from '@nross/policy';
import type { ChangeRequest } from '../requests/request.entity';

/** Warns of a renewal's pickup that comes after the end of the certificate that the user still logs in with. */
export function lapseBefore(
  slot: Date,
  { kind }: ChangeRequest,
  user: User | undefined,
  calendar: BusinessCalendar,
): string | undefined {
  if (kind !== 'certificate-renewal' || !user?.certificate) return undefined;
  if (user.certificate.state !== 'active' && user.certificate.state !== 'expired') return undefined;
  return lapseWarning(fullName(user), new Date(user.certificate.notAfter), slot, calendar);
}
