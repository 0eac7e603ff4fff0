import { expect, test } from '@jest/globals';
import { formatUsername, initialsOf } from './usernames';

const fields = { shortName: 'BPQ', investorLetter: 'd', initials: 'nrp', order: 1 };

test('B.2.2 a username is short name, investor letter, initials and order, in lower case', () => {
  expect(formatUsername(fields)).toBe('bpqdnrp01');
});

test('B.2.2.4 the order grows past 99', () => {
  expect(formatUsername({ ...fields, order: 100 })).toBe('bpqdnrp100');
});

test.each([
  ['B.2.2.1', { shortName: 'bangko' }],
  ['B.2.2.1', { shortName: '' }],
  ['B.2.2.2', { investorLetter: 'db' }],
  ['B.2.2.3', { initials: 'nrpj' }],
  ['B.2.2.3', { initials: 'ñ' }],
  ['B.2.2.4', { order: 0 }],
  ['B.2.2.4', { order: 1.5 }],
])('B.2.2 a field outside the convention is refused under %s: %j', (clause, wrong) => {
  expect(() => formatUsername({ ...fields, ...wrong })).toThrow(clause);
});

test.each([
  ['Niño', 'Reyes', 'Peñaflor', 'nrp'],
  ['Ma. Teresa', null, 'dela Cruz', 'md'],
  ['Ángel', 'V.', 'Ñuñez', 'avn'],
  ['Øyvind', '', "'t Hart", 'ot'],
  ['Ramon', 'Jr.', 'Salonga III', 'rs'],
  ['明', undefined, '李', 'x'],
])('B.2.2.3 the initials of %s / %s / %s are %s', (givenName, middleName, familyName, initials) => {
  expect(initialsOf({ givenName, middleName, familyName })).toBe(initials);
});
