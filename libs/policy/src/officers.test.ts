import { expect, test } from '@jest/globals';
import { addDays, BusinessCalendar } from './calendar';
import { coverOf, officerBatches, staggeredDays } from './officers';

const now = new Date('2028-03-06T09:00+08:00');
const calendar = new BusinessCalendar({
  timeZone: 'Asia/Manila',
  weekdays: [1],
  opens: '08:00',
  closes: '17:00',
});
const [UA, AO, SA] = ['user-administrator', 'approving-officer', 'system-administrator'];

const officer = (
  id,
  roles,
  { days = 700, certificate = 'active', password = 'current', status = 'active' } = {},
) => ({
  ...{ id, givenName: id, familyName: 'Reyes', roles: [roles].flat(), status },
  password: { state: password },
  certificate: { state: certificate, notAfter: addDays(now, days).toISOString() },
});
const coverWith = (...others) => coverOf([officer('Ana', UA), ...others], now, calendar, 30)[0];

test.each([
  ['sound', {}, 2, 2],
  ['on an initial password', { password: 'initial' }, 2, 2],
  ['on an expired password', { password: 'expired' }, 2, 2],
  ['31 days from expiry', { days: 31 }, 2, 2],
  ['30 days from expiry', { days: 30 }, 2, 1],
  ['locked', { password: 'locked' }, 1, 1],
  ['without a password', { password: 'none' }, 1, 1],
  ['reported', { certificate: 'blocked' }, 1, 1],
  ['expired', { certificate: 'expired' }, 1, 1],
  ['yet to collect her token', { certificate: 'awaiting-hand-over' }, 1, 1],
  ['removed', { status: 'removed' }, 1, 1],
])('a role whose second holder is %s', (_, facts, able, lasting) => {
  const cover = coverWith(officer('Bea', UA, facts));
  expect(cover).toMatchObject({ role: UA, able, lasting });
  expect(cover.warning !== null).toBe(lasting < 2);
});

test('a warning names who is out and who is due, and a third holder makes it needless', () => {
  const locked = officer('Bea', UA, { password: 'locked' });
  expect(coverWith(locked).warning).toMatch(/^Only one User Administrator can log in. Shut out: Bea Reyes\./);
  expect(coverWith(officer('Bea', UA, { days: 3 })).warning).toMatch(/Due for renewal: Bea Reyes\.$/);
  expect(coverWith(locked, officer('Cora', [AO, UA])).warning).toBeNull();
});

test('the holders of one role expire a quarter apart, or as far apart as a short lifetime allows', () => {
  expect([0, 1, 2].map((place) => staggeredDays(730, place, 3))).toEqual([730, 640, 550]);
  expect([0, 1, 2].map((place) => staggeredDays(30, place, 3))).toEqual([30, 20, 10]);
});

const idsOf = (batches) => batches.map((batch) => batch.map(({ id }) => id).join(' '));

test('when every officer is due, each request leaves a colleague in every role outside it', () => {
  const all = [UA, UA, AO, AO, SA, SA, 'auditor'].map((role, index) => officer('abcdefg'[index], role));
  expect(idsOf(officerBatches(all, all))).toEqual(['a c e g', 'b d f']);
  expect(officerBatches([], all)).toEqual([]);
});

test('an officer with two roles fills only one of them on a request', () => {
  const [a, b, both, issuer] = [officer('a', UA), officer('b', AO), officer('c', [UA, AO]), officer('d', SA)];
  expect(idsOf(officerBatches([a, b], [a, b, both, issuer]))).toEqual(['a', 'b']);
});

test('an officer whose only colleague is locked out is renewed last and alone, and holds up nobody', () => {
  const all = [UA, AO, AO, SA, SA].map((role, index) => officer('abcde'[index], role));
  const locked = officer('f', UA, { password: 'locked' });
  expect(idsOf(officerBatches([all[0], all[1], all[3]], [...all, locked]))).toEqual(['b d', 'a']);
});

const twinOf = (one, facts = {}) => ({
  ...officer(one.id.toUpperCase(), one.roles, facts),
  otherAccounts: [one.id],
});

test('C.1.1 two accounts of one person are one holder of a role, who lasts as long as either does', () => {
  const ana = officer('Ana', UA);
  expect(coverWith(twinOf(ana))).toMatchObject({
    ...{ able: 1, lasting: 1 },
    warning: expect.stringMatching(/^Only one User Administrator/),
  });
  expect(coverWith(twinOf(ana, { days: 3 }), officer('Bea', UA))).toMatchObject({ able: 2, lasting: 2 });
});

test('C.1.1 an officer’s other account is not counted on to serve her renewal, nor to take a second duty', () => {
  const [a, b, c, d] = [UA, UA, AO, SA].map((role, index) => officer('abcd'[index], role));
  expect(idsOf(officerBatches([a, b], [a, twinOf(a), b, c, d]))).toEqual(['a', 'b']);
  const [endorser, issuer] = [officer('e', AO), { ...twinOf(c), roles: [SA] }];
  expect(idsOf(officerBatches([d, endorser], [a, c, d, endorser, issuer]))).toEqual(['d', 'e']);
});
