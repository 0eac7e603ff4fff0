import type { Notification } from '../inbox/notification.entity';

const mostOctetsInLine = 75;

const timeOf = (moment: Date | string) => new Date(moment).toISOString().replace(/[-:]|\.\d+/g, '');

/** What a person typed cannot end its property, or begin another (RFC 5545, 3.3.11). */
const textOf = (text: string) =>
  text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n|[\r\n\u0085\u2028\u2029]/g, '\\n')
    .replace(/\p{Cc}/gu, ' ');

/** RFC 5545, 3.1. A line is never broken within a character. */
function fold(line: string): string[] {
  const lines = [];
  let last = '';
  for (const character of line) {
    if (Buffer.byteLength(last + character) > mostOctetsInLine) {
      lines.push(last);
      last = ' ';
    }
    last += character;
  }
  return [...lines, last];
}

/** The appointments that these notifications tell of, each in its latest revision. Nothing if there are none. */
export function icalendarOf(notifications: Notification[], organizer: string): string | undefined {
  const entries = notifications
    .flatMap(({ calendarEntry, at, text }) => (calendarEntry ? { ...calendarEntry, at, text } : []))
    .sort((a, b) => a.revision - b.revision);
  if (entries.length === 0) return undefined;
  const events = [...new Map(entries.map((entry) => [entry.uid, entry])).values()].flatMap((entry) => [
    'BEGIN:VEVENT',
    `UID:${entry.uid}`,
    `SEQUENCE:${entry.revision}`,
    `DTSTAMP:${timeOf(entry.at)}`,
    `DTSTART:${timeOf(entry.from)}`,
    `DTEND:${timeOf(entry.until)}`,
    `ORGANIZER:mailto:${organizer}`,
    `SUMMARY:${textOf(entry.cancelled ? `Cancelled: ${entry.title}` : entry.title)}`,
    `DESCRIPTION:${textOf(entry.text)}`,
    `STATUS:${entry.cancelled ? 'CANCELLED' : 'CONFIRMED'}`,
    'END:VEVENT',
  ]);
  const heading = ['BEGIN:VCALENDAR', 'VERSION:2.0', 'PRODID:-//NRoSS Access//Pickups//EN', 'METHOD:PUBLISH'];
  return [...heading, ...events, 'END:VCALENDAR', ''].flatMap(fold).join('\r\n');
}
