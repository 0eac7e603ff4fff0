import { expect, test } from '@jest/globals';
import {
  admissionState,
  certificateAdmits,
  notLocked,
  participantAdmits,
  passwordAllowsWork,
  passwordState,
} from './access';
import { inShort } from './people.fixture';

const [past, now, future] = [2029, 2030, 2031].map((year) => new Date(`${year}-01-01`));

test.each([
  [{}, 'ok'],
  [{ handedOverAt: null }, 'token-not-handed-over B.4.6.1.2'],
  [{ notAfter: now }, 'token-expired B.4.3.4'],
  [{ notAfter: past, blockedAt: past }, 'token-blocked B.4.3.5'],
  [{ notAfter: past, blockedAt: past, revokedAt: past }, 'token-revoked B.4.5.2'],
])('a certificate with %j: %s', (facts, expected) => {
  const usual = { notAfter: future, handedOverAt: past, blockedAt: null, revokedAt: null };
  expect(inShort(certificateAdmits(admissionState({ ...usual, ...facts }, now)))).toBe(expected);
});

test.each([
  ['active', 'ok'],
  ['suspended', 'participant-disabled C.3.1'],
  ['terminated', 'participant-disabled C.3.2'],
])('a participant that is %s: %s', (status, expected) => {
  expect(inShort(participantAdmits({ name: 'Bangko', status }))).toBe(expected);
});

test.each([
  [{ failures: 4 }, 'ok'],
  [{ failures: 5 }, 'account-locked B.3.2.1'],
  [{ failures: 5, initial: true }, 'account-locked B.3.2.1'],
  [{ initial: true }, 'password-change-required B.3.1'],
  [{ hash: null }, 'password-change-required B.3.1'],
  [{ expiresAt: now }, 'password-change-required B.3.2'],
])('a password with %j: %s', (facts, expected) => {
  const state = passwordState(
    { hash: 'hash', initial: false, expiresAt: future, failures: 0, ...facts },
    now,
  );
  expect(inShort(notLocked(state) ?? passwordAllowsWork(state))).toBe(expected);
});
