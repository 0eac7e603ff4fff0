import { expect, test } from '@jest/globals';
import { BusinessCalendar } from './calendar';
import { groundHolds, keepsHolders, mayRenew, rolesFit, withinGroup } from './eligibility';
import { goesOn, heldUp } from './progress';
import { bankId, inShort } from './people.fixture';
import { treasuryId } from './roles';

const userWith = (state, { status = 'active', notAfter = '2030-03-31T02:00:00Z' } = {}) => ({
  givenName: 'Ana',
  familyName: 'Lacsamana',
  status,
  certificate: state && { state, notAfter },
});
const calendar = new BusinessCalendar({
  timeZone: 'Asia/Manila',
  weekdays: [1],
  opens: '08:00',
  closes: '17:00',
});
const renewalAt = (user, now) => inShort(mayRenew(user, new Date(now), calendar, 30));

test('B.4.5.1.3.1 renewal opens at midnight in Manila, 30 days before the day of expiry', () => {
  expect(renewalAt(userWith('active'), '2030-02-28T23:59:59+08:00')).toBe('not-eligible B.4.5.1.3.1');
  expect(renewalAt(userWith('active'), '2030-03-01T00:00:00+08:00')).toBe('ok');
});

test('B.4.5.1.3 only a certificate that logs in is renewed', () => {
  for (const state of [null, 'awaiting-hand-over', 'blocked', 'expired', 'revoked'])
    expect(renewalAt(userWith(state), '2030-03-30')).toBe('not-eligible B.4.5.1.3');
});

test.each([
  ['lost', 'active', 'ok'],
  ['lost', 'expired', 'ok'],
  ['lost', 'revoked', 'not-eligible B.4.5.2'],
  ['compromised', 'blocked', 'ok'],
  ['damaged', null, 'not-eligible B.4.5.2'],
  ['expired', 'expired', 'ok'],
  ['expired', 'active', 'not-eligible B.4.5.2.3.4'],
  ['expired', 'revoked', 'not-eligible B.4.5.2'],
  ['revoked', 'revoked', 'ok'],
  ['revoked', 'active', 'not-eligible B.4.3.2'],
  ['resigned', 'revoked', 'ok'],
])('the ground %s, for a certificate that is %s: %s', (ground, state, expected) => {
  expect(inShort(groundHolds(userWith(state), ground))).toBe(expected);
});

test('B.4.5.2.3.1 no ground holds for a user who has left', () => {
  for (const ground of ['resigned', 'revoked', 'lost', 'expired'])
    expect(inShort(groundHolds(userWith('revoked', { status: 'removed' }), ground))).toBe(
      'not-eligible B.4.5.2.3.1',
    );
});

test.each([
  [['user', 'signatory'], bankId, 'ok'],
  [['user', 'auditor'], bankId, 'invalid-input C.1'],
  [['auditor'], treasuryId, 'ok'],
  [['signatory'], treasuryId, 'invalid-input C.1'],
])('the roles %j at %s: %s', (roles, participantId, expected) => {
  expect(inShort(rolesFit(roles, participantId))).toBe(expected);
});

test('C.1 a change may take any holder of a role but the last', () => {
  const auditors = (count) => Array(count).fill({ roles: ['auditor'] });
  const change = (before, after) => inShort(keepsHolders(['auditor'], auditors(before), auditors(after)));
  expect([change(2, 1), change(2, 0), change(0, 0)]).toEqual(['ok', 'last-holder C.1', 'ok']);
});

test('C.1.2.1 a profile beyond its group is refused, naming what lies beyond', () => {
  const group = { name: 'Broker', functions: ['trade.report'] };
  expect(withinGroup(['trade.report'], group)).toBeUndefined();
  expect(withinGroup(['trade.report', 'auction.bid'], group).message).toMatch(/include auction\.bid\.$/);
});

test.each([
  ['certificate-renewal', {}, 'active', true],
  ['certificate-renewal', {}, 'suspended', true],
  ['participant-suspension', {}, 'suspended', false],
  ['certificate-revocation', {}, 'terminated', true],
  ['token-replacement', { urgent: true }, 'terminated', false],
  ['participant-reinstatement', {}, 'active', false],
  ['participant-termination', {}, 'terminated', false],
  ['participant-termination', { carriedOut: true }, 'terminated', true],
])('an open %s %j goes on when its participant is %s: %s', (kind, facts, status, expected) => {
  expect(goesOn({ kind, urgent: false, carriedOut: false, ...facts }, status)).toBe(expected);
});

test.each([
  ['certificate-renewal', {}, 'evaluate', 'participant-status B.4.5.1.3.2'],
  ['certificate-renewal', {}, 'hand-over', 'participant-status B.4.5.1.3.2'],
  ['token-replacement', { ground: 'damaged' }, 'revoke', 'participant-status B.4.5.1.4.4'],
  ['token-replacement', { ground: 'lost' }, 'revoke', 'ok'],
  ['token-replacement', { ground: 'lost' }, 'issue', 'participant-status B.4.5.1.4.4'],
  ['certificate-revocation', { ground: 'resigned' }, 'endorse', 'ok'],
  ['profile-amendment', { remove: [] }, 'endorse', 'participant-status C.3'],
  ['profile-amendment', { remove: ['auction.bid'] }, 'endorse', 'ok'],
])('during a suspension, a %s %j at %s: %s', (kind, content, step, expected) => {
  const request = { kind, content, urgent: content.ground === 'lost', carriedOut: false };
  expect(inShort(heldUp(request, step, { name: 'Bangko', status: 'suspended' }))).toBe(expected);
});
