import { DateTime } from 'luxon';
import { BadCell } from './records';
import { paddedNumber } from './workbooks';

const months = [
  'january enero',
  'february pebrero',
  'march marso',
  'april abril',
  'may mayo',
  'june hunyo',
  'july hulyo',
  'august agosto',
  'september setyembre',
  'october oktubre',
  'november nobyembre',
  'december disyembre',
].map((names) => names.split(' '));

const monthNamed = (word: string) =>
  months.findIndex((names) => word.length >= 3 && names.some((name) => name.startsWith(word))) + 1;

/** The words and numbers of a date, without any weekday or time of day. */
function partsOf(text: string): string[] {
  return (
    text
      .slice(0, 80)
      .toLowerCase()
      .replace(/[t\s,]+\d{1,2}:\d\d.*$/, '')
      .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*/, '')
      .replace(/(?<=\d)(st|nd|rd|th)\b|\b(of|ika|ng)\b/g, '')
      .match(/\d+|\p{L}+/gu) ?? []
  );
}

function dateOf(year: string | number, month: string | number, day: string | number): string | null {
  if (!/^(\d\d|(19|20)\d\d)$/.test(String(year))) return null;
  const parts = {
    year: Number(year) < 100 ? 2000 + Number(year) : Number(year),
    month: Number(month),
    day: Number(day),
  };
  return Object.values(parts).every(Number.isInteger)
    ? DateTime.fromObject(parts, { zone: 'utc' }).toISODate()
    : null;
}

/** The dates that a text can mean if its day comes first, and if its month does. Most spellings give one date for both. */
function meaningsOf(text: string): [dayFirst: string | null, monthFirst: string | null] {
  const both = (date: string | null): [string | null, string | null] => [date, date];
  const bare = text.replace(paddedNumber, '');
  // Excel counts days from the end of 1899.
  if (/^[3-6]\d{4}(\.\d+)?$/.test(bare))
    return both(
      DateTime.utc(1899, 12, 30)
        .plus({ days: Math.floor(Number(bare)) })
        .toISODate(),
    );

  const parts = partsOf(bare.replace(/^((?:19|20)\d\d)(\d\d)(\d\d)$/, '$1-$2-$3'));
  const [a = '', b = '', c = ''] = parts;
  if (parts.length !== 3) return both(null);
  if (a.length === 4 && Number(a)) return both(dateOf(a, monthNamed(b) || b, c));
  if (monthNamed(a)) return both(dateOf(c, monthNamed(a), b));
  if (monthNamed(b)) return both(dateOf(c, monthNamed(b), a));
  return [dateOf(c, b, a), dateOf(c, a, b)];
}

/** A date like 03/04/2026 is read only if the column's other dates show which comes first. */
export function dateReader(cells: string[]): (text: string) => string {
  const meanings = new Map([...new Set(cells)].map((text) => [text, meaningsOf(text)]));
  const shows = (order: 0 | 1) => [...meanings.values()].some((pair) => pair[order] && !pair[1 - order]);
  const [daysFirst, monthsFirst] = [shows(0), shows(1)];

  return (text) => {
    const [dayFirst, monthFirst] = meanings.get(text) ?? [];
    const date = dayFirst ?? monthFirst;
    if (!date)
      throw new BadCell(`“${text.slice(0, 40)}” is not a date. Write it as 2026-11-16, or 16 Nov 2026.`);
    if (!dayFirst || !monthFirst || dayFirst === monthFirst) return date;
    if (daysFirst !== monthsFirst) return daysFirst ? dayFirst : monthFirst;
    throw new BadCell(
      `“${text}” is ambiguous: the day or the month could come first. Write ${dayFirst} or ${monthFirst}.`,
    );
  };
}
