import type { SpecialDay } from '@nross/policy';
import Holidays from 'date-holidays';

const byYear = new Map<number, SpecialDay[]>();

/** The regular holidays (`public`) and special non-working days (`optional`) of the Philippines. */
export function philippineHolidays(year: number): SpecialDay[] {
  const known = byYear.get(year);
  if (known) return known;
  const holidays = new Holidays('PH', { types: ['public', 'optional'] })
    .getHolidays(year, 'en')
    .map(({ date, name }) => ({ date: date.slice(0, 10), name, hours: null }));
  byYear.set(year, holidays);
  return holidays;
}
