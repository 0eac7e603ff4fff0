import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { brokenPasswordRules, checkPassword, type PasswordOwner, randomPassword } from './passwords';

const owner = { username: 'bpqdnrp01', givenName: 'Niño', middleName: 'Reyes', familyName: 'Peñaflor' };
const broken = (password: string, name: Partial<PasswordOwner> = {}) =>
  brokenPasswordRules(password, { ...owner, ...name }).map(({ rule }) => rule);

test('B.3.4 a refusal lists every rule broken, each with its clause', () => {
  const clauses = brokenPasswordRules('nino aa', owner).map(({ clause }) => clause);
  expect(clauses).toEqual(['B.3.4.1', 'B.3.4.1', 'B.3.4.3.1', 'B.3.4.3.2', 'B.3.4.3.5']);
});

test('B.3.4 a good password is shown to meet all seven rules', () => {
  expect(checkPassword('Tubig-47', owner).map(({ met }) => met)).toEqual(Array(7).fill(true));
});

test('B.3.4.1 length counts characters, not bytes or code units', () => {
  expect(broken('Tubig-4')).toEqual(['length']);
  expect(broken('Tub4🌴🌊🌋')).toEqual(['length']);
  expect(broken('Tuñég-4'.normalize('NFD'))).toEqual(['length']);
  expect(broken('Tubi4🌴🌊🌋')).toEqual([]);
});

test('B.3.4.1 any three of upper case, lower case, digit and symbol are enough, and two are not', () => {
  for (const good of ['Tubigan4', 'Tubigan!', 'tubig-47', 'TUBIG₱47', 'Ñubigan4'])
    expect(broken(good)).toEqual([]);
  for (const poor of ['TubigAlat', 'tubigan4', '1357-246', 'tubigañ4'.normalize('NFD')]) {
    expect(broken(poor)).toEqual(['complexity']);
  }
});

test('B.3.4.3.1 the same letter twice in a row is refused, in either case', () => {
  for (const password of ['Tuubig-47', 'TuUbig-47', 'TuñÑig-47', 'Tuñn\u0303ig-47']) {
    expect(broken(password)).toEqual(['repeated-letters']);
  }
});

test('B.3.4.3.1 repeated digits, repeated symbols and letters that recur apart are allowed', () => {
  for (const password of ['Tubig--4477', 'Banana-47', 'Tunñig-47']) expect(broken(password)).toEqual([]);
});

test('B.3.4.3.1 a setting allows repeated letters', () => {
  expect(brokenPasswordRules('Tuubig-47', owner, { allowRepeatedLetters: true })).toEqual([]);
});

test('B.3.4.3.2 the username is refused in any case', () => {
  expect(broken('x-BPQdnrp01')).toEqual(['username']);
});

test('B.3.4.3.2 given, middle and family names are refused, ignoring case and accents', () => {
  for (const password of ['NINO-4712', 'x-réyes-47', 'Peñaflor47'.normalize('NFD'), 'Ｎｉｎｏ-4712']) {
    expect(broken(password)).toEqual(['own-name']);
  }
});

test.each([
  ['dela Cruz', 'Cruz-4712'],
  ["O'Brien-Uy", 'Brien-4712'],
  ['OʼBrien-Uy', 'Brien-4712'],
  ["O'Brien-Uy", 'Kahuy-4712'],
  ['Go', 'Bago-4712'],
  ['Ma', 'Mata-4712'],
  ['Strauß', 'x-Strauß-47'],
  ['李', 'Tubig李-47'],
])('B.3.4.3.2 each word of the family name %s counts, however short: %s', (familyName, password) => {
  expect(broken(password, { familyName })).toEqual(['own-name']);
});

test.each([
  [{ givenName: 'Ma. Teresa' }, 'Mata-4712'],
  [{ givenName: 'Jose Ma.' }, 'Mata-4712'],
  [{ middleName: 'T.' }, 'Tubig-4712'],
  [{ familyName: 'dela Cruz' }, 'Kandela-47'],
  [{ familyName: 'de los Santos' }, 'Delos-4712'],
  [{ familyName: "O'Brien" }, 'Oras-4712'],
  [{ familyName: 'Salonga Jr.' }, 'Jr-tubig47'],
])('B.3.4.3.2 an initial, abbreviation, particle or suffix of %j is not a name: %s', (name, password) => {
  expect(broken(password, name)).toEqual([]);
});

test.each([
  'P@$$w0rd',
  'myPASSWORD1',
  'p455w0rd-X',
  'Pa$sVVörd',
  'Pas-word47',
  'P.a.s.s.w.o.r.d',
  'Ｐ@$$w0rd',
])('B.3.4.3.3 P@$$w0rd is refused in any spelling: %s', (password) =>
  expect(broken(password)).toContain('forbidden-word'),
);

test('B.3.4.3.3 words that only resemble it are allowed', () => {
  for (const password of ['Pa$$port47', 'Sword-4712']) expect(broken(password)).toEqual([]);
});

test('B.3.4.3.5 white space and invisible characters of every kind are refused', () => {
  for (const blank of ' \t\n\0\u0085\u00a0\u00ad\u2003\u200b\u2028\u202e\u2800\u3000\u3164\ufeff') {
    expect(broken(`Tubig${blank}-47`)).toEqual(['blank-spaces']);
  }
});

test('B.3.1 a random password meets every rule, whatever its owner is called', () => {
  const name = fc.oneof(fc.stringMatching(/^[a-z]{2}( [a-z]{2}){0,5}$/), fc.string({ unit: 'grapheme' }));
  const drawn = new Set<string>();
  fc.assert(
    fc.property(name, name, (givenName, familyName) => {
      const password = randomPassword({ ...owner, givenName, familyName });
      drawn.add(password);
      expect(password).toMatch(/^[A-Z]{5}-[a-z]{5}-[2-9]{4}$/);
      expect(broken(password, { givenName, familyName })).toEqual([]);
    }),
    { seed: 34, numRuns: 300 },
  );
  expect(drawn.size).toBe(300);
});
