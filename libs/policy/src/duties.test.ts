import { expect, test } from '@jest/globals';
import { barredFrom, mayDecide } from './duties';
import { bankId, holding, inShort } from './people.fixture';
import { permitsFor } from './steps';

const request = { duties: { pa: 'prepare', ua: 'evaluate', ao: 'endorse' }, subjects: ['user'] };
const taskAt = (step, { channel = 'online', barred = {}, appointment = false } = {}) => ({
  step,
  participantId: bankId,
  permits: permitsFor(step, channel, appointment),
  barred,
});

test('C.1.1 a person has one duty on a request, and may take it again', () => {
  expect(barredFrom('evaluate', request)).toEqual({
    pa: 'same-person',
    ao: 'same-person',
    user: 'own-request',
  });
});

test('C.1.1 the subject of a request may prepare it', () => {
  expect(barredFrom('prepare', request)).toEqual({ ua: 'same-person', ao: 'same-person' });
});

test('B.3.1 whoever knows one of a user’s passwords is barred from the other', () => {
  expect(barredFrom('carry-out', request, 'sa')).toMatchObject({ sa: 'both-passwords' });
});

test('a step that is nobody’s duty bars nobody', () => {
  expect(barredFrom(null, request, 'sa')).toEqual({});
});

const barred = { me: 'same-person' };
test.each([
  ['signatory', 'approve', taskAt('approve'), 'ok'],
  ['signatory', 'approve', { ...taskAt('approve'), participantId: 'other' }, 'not-found'],
  ['participant-admin', 'approve', taskAt('approve'), 'wrong-role B.4.5.1.3.1'],
  ['auditor', 'reject', taskAt('endorse'), 'wrong-role B.4.6.1.1'],
  ['approving-officer', 'endorse', taskAt('evaluate'), 'wrong-step B.4.5.1.3.1'],
  ['approving-officer', 'endorse', taskAt('endorse', { barred }), 'same-person C.1.1'],
  ['approving-officer', 'reject', taskAt('endorse', { barred }), 'same-person C.1.1'],
  ['approving-officer', 'return', taskAt('endorse'), 'ok'],
  ['approving-officer', 'return', taskAt('endorse', { channel: 'report' }), 'wrong-step B.4.6.1.1'],
  ['system-administrator', 'reject', taskAt('issue'), 'wrong-step B.4.5.1.2.2'],
  ['participant-admin', 'correct', taskAt('correct', { channel: 'paper' }), 'wrong-role C.1.2.2'],
  ['user-administrator', 'correct', taskAt('correct', { channel: 'paper' }), 'ok'],
  ['participant-admin', 'book-pickup', taskAt('hand-over', { appointment: true, barred }), 'ok'],
  ['participant-admin', 'no-show', taskAt('hand-over', { appointment: true }), 'wrong-role B.4.5.1.2.3'],
])('%s who would %s (row %#)', (role, action, task, expected) => {
  expect(inShort(mayDecide(holding(role), action, task))).toBe(expected);
});
