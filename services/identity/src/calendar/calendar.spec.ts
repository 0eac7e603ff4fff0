import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api, lookups } from '@nross/contracts';
import { holderOf, refusalOf } from '@nross/testing';
import { runInThisContext } from 'node:vm';
import { auditor, inManila, useIdentity } from '../identity.fixture';

// The server's time zone must not matter. Jest's `process.env` is a copy, and only the real one sets it.
const realEnv = runInThisContext('process.env');
const ownZone = realEnv.TZ;
beforeAll(() => {
  realEnv.TZ = 'America/Los_Angeles';
  expect(new Date('2027-01-01').getTimezoneOffset()).toBe(480);
});
afterAll(() => (ownZone ? (realEnv.TZ = ownZone) : delete realEnv.TZ));

const { service, enrol, logIn, authenticate } = useIdentity();
const officer = holderOf('approving-officer');

let nino;
beforeAll(async () => (nino = await enrol()));

const specialDates = async (year) =>
  (await service.call(api.getCalendar, { year }, auditor)).days.map(({ date }) => date);
const isOpenTo = async (session) => (await authenticate(session)).withinHours;

function logInAt(date, time) {
  service.now = inManila(date, time);
  return logIn(nino);
}

test('A.2.2 the calendar starts from the Philippine regular holidays and special non-working days', async () => {
  const dates = await specialDates(2028);
  const regular = ['2028-01-01', '2028-04-13', '2028-04-14', '2028-06-12', '2028-08-28', '2028-12-30'];
  const special = ['2028-01-26', '2028-08-21', '2028-11-01', '2028-12-08', '2028-12-31'];
  expect(dates).toEqual(expect.arrayContaining([...regular, ...special]));
  expect(dates).not.toContain('2028-02-02');
});

test('A.2.2 the window opens at eight and closes at five on an open session, and stays shut on a Saturday', async () => {
  const late = await logInAt('2028-03-06', '16:55');
  expect(await isOpenTo(late)).toBe(true);
  service.now = inManila('2028-03-06', '17:00');
  expect(await isOpenTo(late)).toBe(false);

  const early = await logInAt('2028-03-07', '07:55');
  expect(await isOpenTo(early)).toBe(false);
  service.now = inManila('2028-03-07', '08:00');
  expect(await isOpenTo(early)).toBe(true);

  expect(await isOpenTo(await logInAt('2028-03-11', '10:00'))).toBe(false);
});

test('A.2.2 a closure and an extension take effect on the next call', async () => {
  const date = '2028-03-13';
  const closure = { date, name: 'Typhoon', hours: null };
  const extension = { date, name: 'Late auction', hours: { opens: '08:00', closes: '19:00' } };
  const session = await logInAt(date, '09:00');
  expect(await isOpenTo(session)).toBe(true);

  await service.call(api.setCalendarDay, closure, officer);
  expect(await isOpenTo(session)).toBe(false);

  await service.call(api.setCalendarDay, extension, officer);
  expect(await service.perform(lookups.listSpecialDays, { year: 2028 })).toContainEqual(extension);
  const late = await logInAt(date, '18:00');
  expect(await isOpenTo(late)).toBe(true);

  await service.call(api.clearCalendarDay, { date }, officer);
  expect(await isOpenTo(late)).toBe(false);
  expect((await service.published('calendar.changed')).slice(-3).map(({ details }) => details)).toEqual([
    { before: null, after: closure },
    { before: closure, after: extension },
    { before: extension, after: null },
  ]);
});

test('A.2.2 a holiday shuts the registry until an officer clears it', async () => {
  // Independence Day, on a Tuesday.
  const date = '2029-06-12';
  const session = await logInAt(date, '10:00');
  expect(await isOpenTo(session)).toBe(false);

  await service.call(api.clearCalendarDay, { date }, officer);
  expect(await isOpenTo(session)).toBe(true);
  expect(await specialDates(2029)).not.toContain(date);
});

test('A.2.2 a second edit of a special day, and a past date, are asked about first if the caller wishes', async () => {
  const set = (day, confirmed) => service.call(api.setCalendarDay, { ...day, confirmed }, officer);
  const closed = { date: '2028-09-05', name: 'Typhoon', hours: null };
  const reopened = { ...closed, name: 'Late auction', hours: { opens: '08:00', closes: '19:00' } };
  const past = { ...closed, date: '2028-03-03' };
  expect(await set(closed, false)).toEqual(closed);
  expect(await refusalOf(set(reopened, false))).toMatchObject({
    code: 'unconfirmed',
    detail: '5 Sep 2028 is closed already: Typhoon. This replaces that.',
  });
  expect(await refusalOf(set(past, false))).toMatchObject({
    code: 'unconfirmed',
    detail: '3 Mar 2028 has passed.',
  });
  expect((await service.call(api.getCalendar, { year: 2028 }, auditor)).days).toContainEqual(closed);

  expect([await set(reopened, true), await set(past, undefined)]).toEqual([reopened, past]);
});
