import { expect, test } from '@jest/globals';
import { BusinessCalendar } from './calendar';
import { daysLeft, renewalBatches, renewalNotices } from './renewal';

const manila = (time) => new Date(`${time}+08:00`);
const calendar = new BusinessCalendar({
  timeZone: 'Asia/Manila',
  weekdays: [1, 2, 3, 4, 5],
  opens: '08:00',
  closes: '17:00',
});
const notAfter = manila('2028-03-15T00:30');

test('B.4.3.4 days left are counted by local dates, not by spans of 24 hours', () => {
  const times = ['2028-03-14T00:00', '2028-03-14T23:59', '2028-03-15T23:59', '2028-03-16T00:00'];
  expect(times.map((time) => daysLeft(notAfter, manila(time), calendar))).toEqual([1, 1, 0, -1]);
});

test('B.4.5.1.3 notices fall at opening time, earliest first, and the window opens with one of them', () => {
  expect(renewalNotices(notAfter, calendar, { renewalDays: 30, reminderDays: [1, 60, 30, 30] })).toEqual([
    { at: manila('2028-01-15T08:00'), daysLeft: 60, opensWindow: false, reminds: true },
    { at: manila('2028-02-14T08:00'), daysLeft: 30, opensWindow: true, reminds: true },
    { at: manila('2028-03-14T08:00'), daysLeft: 1, opensWindow: false, reminds: true },
  ]);
});

test('B.4.5.1.3 the window opens even when no reminder is set for that day', () => {
  expect(renewalNotices(notAfter, calendar, { renewalDays: 45, reminderDays: [] })).toEqual([
    { at: manila('2028-01-30T08:00'), daysLeft: 45, opensWindow: true, reminds: false },
  ]);
});

const able = { status: 'active', password: { state: 'current' }, certificate: { state: 'active' } };
const [admin, first, second] = [
  { id: 'admin', roles: ['participant-admin', 'signatory'] },
  { id: 'first', roles: ['signatory'] },
  { id: 'second', roles: ['signatory'] },
].map((person) => ({ ...person, ...able }));

test('B.4.5.1.3 a signatory is renewed apart only when no other could approve', () => {
  const batches = (...due) => renewalBatches(due, [admin, first, second], admin.id);
  expect(batches()).toEqual([]);
  expect(batches(admin, first)).toEqual([[admin, first]]);
  expect(batches(first, second)).toEqual([[second], [first]]);
  expect(renewalBatches([first], [admin, first], admin.id)).toEqual([[first]]);
});

test('B.4.5.1.3 a signatory who has lost her token approves nothing, so the one who is due is renewed apart', () => {
  const lost = { ...second, certificate: { state: 'blocked' } };
  expect(renewalBatches([admin, first], [admin, first, lost], admin.id)).toEqual([[admin], [first]]);
});

test('C.1.1 a signatory’s other account approves neither her own renewal nor what she prepared', () => {
  const twin = { ...first, id: 'twin', otherAccounts: [first.id] };
  const batches = (due, ...others) => renewalBatches(due, [admin, first, second, ...others], admin.id);
  expect(batches([first, second], twin)).toEqual([[second], [first]]);
  expect(batches([first, twin, second], twin)).toEqual([[second], [first, twin]]);
  expect(batches([first, second], { ...twin, otherAccounts: [admin.id] })).toEqual([[second], [first]]);
});

test('more renewals than one request holds are shared among several, and nobody is left out', () => {
  const users = Array.from({ length: 1001 }, (_, index) => ({ id: `user ${index}`, roles: ['user'] }));
  const everyone = [first, second, ...users];
  const batches = renewalBatches(everyone, everyone, admin.id);
  expect(batches.map(({ length }) => length)).toEqual([500, 500, 2, 1]);
  expect(batches.flat()).toEqual([second, ...users, first]);
});
