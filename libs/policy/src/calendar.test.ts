import { expect, test } from '@jest/globals';
import { BusinessCalendar } from './calendar';

const week = { timeZone: 'Asia/Manila', weekdays: [1, 2, 3, 4, 5], opens: '08:00', closes: '17:00' };
const manila = (time) => new Date(`${time}+08:00`);

// 29 October 2027 is a Friday.
const calendar = new BusinessCalendar(week, [
  { date: '2027-11-01', name: 'All Saints’ Day', hours: null },
  { date: '2027-11-04', name: 'A late auction', hours: { opens: '08:00', closes: '19:15' } },
  { date: '2027-11-06', name: 'A working Saturday', hours: { opens: '09:00', closes: '12:00' } },
]);

test('A.2.2 the window includes its opening and excludes its closing', () => {
  const times = ['07:59:59.999', '08:00:00', '16:59:59.999', '17:00:00'];
  expect(times.map((time) => calendar.isOpen(manila(`2027-10-29T${time}`)))).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test('A.2.2 weekends and holidays have no window', () => {
  for (const date of ['2027-10-30', '2027-10-31', '2027-11-01']) expect(calendar.windowOn(date)).toBeNull();
});

test('A.2.2 a day with hours of its own keeps them, on a weekend too', () => {
  expect(calendar.isOpen(manila('2027-11-04T19:00'))).toBe(true);
  expect(calendar.isOpen(manila('2027-11-06T11:00'))).toBe(true);
  expect(calendar.isOpen(manila('2027-11-06T13:00'))).toBe(false);
});

test('A.2.2 a window that closes at 24:00 lasts until midnight', () => {
  const always = new BusinessCalendar({ ...week, opens: '00:00', closes: '24:00' });
  expect(always.isOpen(manila('2027-10-29T23:59:59.999'))).toBe(true);
  expect(always.isOpen(manila('2027-10-30T00:00'))).toBe(false);
});

test('dates and times are those of the calendar’s time zone', () => {
  const moment = new Date('2027-12-31T16:30Z');
  expect(calendar.dateOf(moment)).toBe('2028-01-01');
  expect(calendar.describe(moment)).toBe('1 Jan 2028, 00:30 Manila time');
});

test('business days are counted from the next day, past weekends and holidays', () => {
  const dates = [1, 2, 3, 4, 5, 6].map((count) =>
    calendar.dateOf(calendar.businessDayAfter(manila('2027-10-29T00:30'), count).from),
  );
  expect(dates).toEqual(['2027-11-02', '2027-11-03', '2027-11-04', '2027-11-05', '2027-11-06', '2027-11-08']);
});

test('the window keeps its local hours across a change to summer time', () => {
  const london = new BusinessCalendar({ ...week, timeZone: 'Europe/London' });
  expect(london.businessDayAfter(new Date('2027-03-26T12:00Z'), 1).from).toEqual(
    new Date('2027-03-29T07:00Z'),
  );
  expect(london.morningBefore(new Date('2027-03-29T12:00Z'), 3)).toEqual(new Date('2027-03-26T08:00Z'));
});

test('B.4.6.1.2 only whole pickup slots within the window are offered', () => {
  const slots = calendar.slotsOn('2027-11-04', 30);
  expect([slots[0], slots.at(-1)]).toEqual([manila('2027-11-04T08:00'), manila('2027-11-04T18:30')]);
  expect(calendar.slotsOn('2027-11-01', 30)).toEqual([]);
});
