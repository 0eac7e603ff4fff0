import { expect, test } from '@jest/globals';
import { bankId, holding } from './people.fixture';
import { treasuryId } from './roles';
import { canBeSeenThrough } from './stranding';
import { unmetNeed } from './takers';

const [UA, AO, SA] = ['user-administrator', 'approving-officer', 'system-administrator'];
const person = (id, ...roles) => ({
  ...holding(...roles),
  ...{ id, status: 'active', password: { state: 'current' }, certificate: { state: 'active' } },
});
const signatory = person('signatory', 'signatory');
const [ua, ao, sa] = [person('ua', UA), person('ao', AO), person('sa', SA)];
const withPassword = (one, state) => ({ ...one, password: { state } });
const withCertificate = (one, state) => ({ ...one, certificate: { state } });

const form = (kind, more = {}) => ({
  ...{ kind, channel: 'online', participantId: bankId, duties: { admin: 'prepare' }, subjects: ['ana'] },
  ...{ restores: [], removesUsers: false, ...more },
});
const lacking = (kind, people, more) => unmetNeed(form(kind, more), people)?.step;

test.each(
  [
    ['participant-onboarding', 'application-password endorse issue', { channel: 'paper' }],
    ['user-enrolment', 'evaluate endorse issue approve'],
    ['certificate-renewal', 'evaluate endorse issue approve'],
    ['token-replacement', 'evaluate endorse revoke approve'],
    ['certificate-revocation', 'evaluate endorse revoke approve'],
    ['profile-amendment', 'evaluate endorse approve'],
    ['password-reset', 'evaluate approve'],
    ['group-profile', 'evaluate endorse create-group', { channel: 'treasury' }],
    // It takes access away at its endorsement, which must not wait for a System Administrator.
    ['participant-termination', 'evaluate endorse', { channel: 'treasury' }],
  ].map(([kind, steps, more]) => ({ kind, steps, more })),
)('$kind needs somebody to: $steps', ({ kind, steps, more }) => {
  const everyone = [ua, ao, sa, signatory];
  const without = (absent) =>
    lacking(
      kind,
      everyone.filter((one) => one !== absent),
      more,
    );
  expect(lacking(kind, everyone, more)).toBeUndefined();
  expect(everyone.flatMap((one) => without(one) ?? []).join(' ')).toBe(steps);
});

test('C.1.1 each duty needs a person of its own, whatever roles they hold', () => {
  const [all, two] = [person('all', UA, AO, SA), person('two', UA, AO)];
  expect(lacking('certificate-renewal', [signatory, all])).toBe('endorse');
  expect(lacking('certificate-renewal', [signatory, all, two])).toBe('issue');
  expect(lacking('certificate-renewal', [signatory, all, two, ua])).toBeUndefined();
});

test('C.1.1 two accounts of one person are one taker', () => {
  const twins = [
    { ...ua, otherAccounts: ['ao'] },
    { ...ao, otherAccounts: ['ua'] },
  ];
  expect(lacking('profile-amendment', [signatory, ...twins])).toBe('endorse');
  expect(lacking('profile-amendment', [{ ...signatory, otherAccounts: ['admin'] }, ua, ao])).toBe('approve');
});

test('whoever has yet to replace a password counts, and whoever cannot log in, or is another bank’s, does not', () => {
  const approver = (one) => lacking('profile-amendment', [ua, ao, one]);
  for (const state of ['initial', 'expired'])
    expect(approver(withPassword(signatory, state))).toBeUndefined();
  for (const one of [
    withPassword(signatory, 'locked'),
    ...['awaiting-hand-over', 'blocked', 'expired', 'revoked'].map((state) =>
      withCertificate(signatory, state),
    ),
    { ...signatory, participantId: 'another bank' },
  ])
    expect(approver(one)).toBe('approve');
});

const ownForm = (kind, sender, subjects, restores = []) =>
  form(kind, {
    channel: 'treasury',
    participantId: treasuryId,
    duties: { [sender]: 'prepare' },
    subjects,
    restores,
  });
const [ua2, ao2, sa2] = [person('ua2', UA), person('ao2', AO), person('sa2', SA)];
const renewal = form('certificate-renewal');

test.each([
  ['not needed for its steps submit it', ownForm('user-enrolment', 'sa', []), [ua, ao, ao2, sa]],
  ['record it from a signed form', ownForm('user-enrolment', 'sa', []), [ua, ao, sa]],
  ['in a request apart', ownForm('certificate-renewal', 'ua2', ['sa', 'sa2'], [SA]), [ua, ua2, ao, sa, sa2]],
  ['A password reset', renewal, [ua, ao, withPassword(sa, 'locked')]],
  ['hand over the token', renewal, [ua, withCertificate(ao, 'awaiting-hand-over'), sa]],
  ['give the role of System Administrator', renewal, [ua, ua2, ao, withCertificate(sa, 'expired')]],
  ['enrol another System Administrator', ownForm('certificate-renewal', 'sa', ['sa'], [SA]), [ua, ao, sa]],
  ['nross recover', renewal, [ua, ao, withCertificate(sa, 'expired')]],
  ['nross recover', renewal, [withPassword(ua, 'locked'), withPassword(ua2, 'locked'), ao, sa]],
])('a refusal for want of an officer names the way that works: %s', (way, asked, officers) => {
  expect(canBeSeenThrough(asked, [signatory, ...officers]).problem).toMatchObject({
    code: 'no-officer',
    remedy: expect.stringContaining(way),
  });
});

test('the replacement of the only evaluator’s token is not refused, since every other way needs her', () => {
  expect(
    canBeSeenThrough(ownForm('token-replacement', 'ao2', ['ua'], [UA]), [ua, ao, ao2, sa]),
  ).toBeUndefined();
});
