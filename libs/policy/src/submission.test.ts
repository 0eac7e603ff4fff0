import { expect, test } from '@jest/globals';
import { channelFor } from './channels';
import { bankId, holding, inShort } from './people.fixture';
import { treasuryId } from './roles';
import { mayReport, mayStart, mayWithdraw } from './submission';

const participants = {
  'an active bank': { id: bankId, status: 'active' },
  'a suspended bank': { id: bankId, status: 'suspended' },
  BTr: { id: treasuryId, status: 'active' },
};

test.each([
  ['participant-admin', 'user-enrolment', 'an active bank', false, 'ok'],
  ['signatory', 'user-enrolment', 'an active bank', false, 'wrong-role C.1.2'],
  ['participant-admin', 'user-enrolment', 'an active bank', true, 'wrong-role C.1.1.1'],
  ['participant-admin', 'group-profile', 'an active bank', false, 'wrong-role C.2'],
  ['user-administrator', 'user-enrolment', 'an active bank', true, 'ok'],
  ['user-administrator', 'user-enrolment', 'an active bank', false, 'wrong-role B.4.5.2.1'],
  ['user-administrator', 'participant-onboarding', 'an active bank', false, 'wrong-role B.4.5.1.2'],
  ['user-administrator', 'certificate-revocation', 'an active bank', false, 'wrong-role B.4.5.2.1'],
  ['user-administrator', 'certificate-revocation', 'a suspended bank', false, 'ok'],
  ['user-administrator', 'group-profile', 'BTr', true, 'wrong-role C.2'],
  ['approving-officer', 'group-profile', 'BTr', false, 'ok'],
  ['approving-officer', 'participant-suspension', 'an active bank', false, 'ok'],
  ['system-administrator', 'user-enrolment', 'BTr', false, 'ok'],
  ['user-administrator', 'participant-termination', 'BTr', true, 'participant-status C.3'],
  ['auditor', 'user-enrolment', 'BTr', false, 'wrong-role C.1.2'],
])('%s starts %s for %s, on paper %s: %s', (role, kind, participant, onPaper, expected) => {
  const person = holding(role);
  expect(inShort(mayStart(person, channelFor(person, onPaper), kind, participants[participant]))).toBe(
    expected,
  );
});

test.each([
  ['user', 'me', 'ok'],
  ['user', 'a colleague', 'wrong-role B.4.3.5'],
  ['participant-admin', 'a colleague', 'ok'],
  ['signatory', 'a colleague', 'ok'],
  ['system-administrator', 'a colleague', 'ok'],
  ['auditor', 'a colleague', 'wrong-role B.4.3.5'],
])('B.4.3.5 %s reports the token of %s: %s', (role, userId, expected) => {
  expect(inShort(mayReport(holding(role), userId))).toBe(expected);
});

test.each([
  ['signatory', {}, 'ok'],
  ['user-administrator', { channel: 'paper' }, 'ok'],
  ['system-administrator', {}, 'wrong-role C.1'],
  ['participant-admin', { channel: 'treasury' }, 'wrong-role C.1'],
  ['approving-officer', { channel: 'treasury' }, 'ok'],
  ['user-administrator', { channel: 'report' }, 'wrong-role B.4.5.2.3'],
  ['user-administrator', { channel: 'clock' }, 'wrong-role B.4.5.2.3'],
  ['participant-admin', { carriedOut: true }, 'carried-out'],
  ['participant-admin', { subjects: ['me'] }, 'own-request C.1.1'],
  ['participant-admin', { subjects: ['me'], submitterId: 'me' }, 'ok'],
])('%s withdraws a request with %j: %s', (role, facts, expected) => {
  const usual = { channel: 'online', submitterId: 'another', subjects: [], carriedOut: false };
  expect(inShort(mayWithdraw(holding(role), { ...usual, ...facts }))).toBe(expected);
});
