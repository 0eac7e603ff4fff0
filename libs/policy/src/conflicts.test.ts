import { expect, test } from '@jest/globals';
import { aims } from './aims';
import { aimsOf, conflictBetween, isEndedBy } from './conflicts';

const removals = ['compromise', 'loss', 'settle', 'expire', 'stop', 'remove'];
const notCertificate = ['functions', 'password', 'details', 'roles'];

test.each([
  [{ kind: 'certificate-renewal' }, ['renew']],
  [{ kind: 'token-replacement', ground: 'damaged' }, ['replace']],
  [{ kind: 'token-replacement', ground: 'lost' }, ['loss']],
  [{ kind: 'certificate-reissue', ground: 'shared' }, ['compromise']],
  [{ kind: 'certificate-reissue', ground: 'expired' }, ['reissue']],
  [{ kind: 'certificate-revocation', ground: 'expired' }, ['expire']],
  [{ kind: 'certificate-revocation', ground: 'transferred' }, ['remove']],
  [
    {
      kind: 'participant-details',
      users: [
        { userId: 'ana', email: 'a' },
        { userId: 'ben', roles: [] },
      ],
    },
    ['details'],
  ],
  [
    { kind: 'participant-details', users: [{ userId: 'ana', givenName: 'A', roles: [] }] },
    ['details', 'roles'],
  ],
  [{ kind: 'continuity-access' }, []],
])('%j aims at %j', (asked, expected) => {
  expect(aimsOf(asked, 'ana')).toEqual(expected);
});

test('requests that change different things never conflict, unless the user is still being enrolled', () => {
  for (const own of notCertificate) {
    for (const other of aims.filter((aim) => aim !== 'enrol')) {
      const expected = own === other ? 'waits' : 'goes-ahead';
      expect([own, other, conflictBetween([own], [other]), conflictBetween([other], [own])]).toEqual([
        own,
        other,
        expected,
        expected,
      ]);
    }
  }
});

test('a removal of access waits only for one that is as great, and is taken over only by a greater one', () => {
  const pairs = (conflict, open, second) =>
    open.flatMap((row) =>
      second
        .filter((column) => conflictBetween([row], [column]) === conflict)
        .map((column) => `${row} ${column}`),
    );
  expect(pairs('waits', aims, removals)).toEqual([
    ...['compromise compromise', 'loss compromise', 'loss loss', 'settle settle', 'expire expire'],
    ...['stop stop', 'stop remove', 'remove remove'],
  ]);
  expect(pairs('takes-over', removals, aims)).toEqual(['compromise loss']);
});

test('of the aims of one share, any that must wait holds it up', () => {
  expect(conflictBetween(['roles'], ['details', 'roles'])).toBe('waits');
});

test.each([
  ['resigned', false, aims],
  ['renewed', true, ['expire']],
  ['expired', false, ['expire']],
  ['lost', false, ['renew', 'collect', 'settle', 'expire']],
  ['lost', true, ['renew', 'replace', 'reissue', 'collect', 'compromise', 'loss', 'settle', 'expire']],
])('a certificate that ends as %s (with a successor: %s) ends %j', (ground, issues, expected) => {
  expect(aims.filter((aim) => isEndedBy({ ground, issues }, { aims: [aim], issues: true }))).toEqual(
    expected,
  );
});
