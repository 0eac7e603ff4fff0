import { foldLetters, type PersonName, wordsOfName } from './names';

export interface PasswordRuleResult {
  rule: string;
  clause: string;
  requirement: string;
  met: boolean;
}

export type PasswordOwner = PersonName & { username: string };

export interface PasswordOptions {
  allowRepeatedLetters?: boolean | undefined;
}

const CHARACTER_KINDS = [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u, /[\p{P}\p{S}]/u];
const REPEATED_LETTER = /(\p{L}\p{M}*)\1(?!\p{M})/iu;
/** U+2800 is the empty Braille cell: a symbol to Unicode, a space to the eye. */
const BLANK = /[\p{White_Space}\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]/u;
/** Each letter or a stand-in for it, once or more, with or without separators in between. */
const FORBIDDEN_WORD = new RegExp(
  ['p', '[a@4^]+', '[s$5z§]', '[s$5z§]*', '(?:w|vv|uu)+', '(?:[o0*]|\\(\\))+', 'r+', 'd'].join(
    '[-_.\\s]{0,3}',
  ),
);

const ABBREVIATION = /\b(?:ma|sta|sto|st|fco)\./g;
const INITIAL = /^\p{Ll}$/u;
const PARTICLES = new Set(
  `de del dela delas delos della la las los le san santa santo sta sto st ma
   da das do dos di du van von der den bin binti ibn al el mc mac`.split(/\s+/),
);

/** Every rule of B.3.4 but the history (B.3.4.3.4), which only the password's keeper can judge. */
export function checkPassword(
  password: string,
  owner: PasswordOwner,
  { allowRepeatedLetters = false }: PasswordOptions = {},
): PasswordRuleResult[] {
  const composed = password.normalize('NFC');
  const folded = foldLetters(password);
  const username = foldLetters(owner.username).trim();
  const results: PasswordRuleResult[] = [
    {
      rule: 'length',
      clause: 'B.3.4.1',
      requirement: 'Use at least 8 characters.',
      met: (composed.match(/\P{M}/gu) ?? []).length >= 8,
    },
    {
      rule: 'complexity',
      clause: 'B.3.4.1',
      requirement: 'Use at least three of: upper-case letters, lower-case letters, digits, symbols.',
      met: CHARACTER_KINDS.filter((kind) => kind.test(composed)).length >= 3,
    },
    {
      rule: 'repeated-letters',
      clause: 'B.3.4.3.1',
      requirement: 'Do not use the same letter twice in a row.',
      met: !REPEATED_LETTER.test(composed),
    },
    {
      rule: 'username',
      clause: 'B.3.4.3.2',
      requirement: 'Do not include your username.',
      met: username === '' || !folded.includes(username),
    },
    {
      rule: 'own-name',
      clause: 'B.3.4.3.2',
      requirement: 'Do not include your given, middle or family name.',
      met: !realNamesOf(owner).some((name) => folded.includes(name)),
    },
    {
      rule: 'forbidden-word',
      clause: 'B.3.4.3.3',
      requirement: 'Do not include the word "P@$$w0rd" in any spelling.',
      met: !FORBIDDEN_WORD.test(folded),
    },
    {
      rule: 'blank-spaces',
      clause: 'B.3.4.3.5',
      requirement: 'Do not use spaces or invisible characters.',
      met: !BLANK.test(password),
    },
  ];
  return results.filter(({ rule }) => !(allowRepeatedLetters && rule === 'repeated-letters'));
}

export function brokenPasswordRules(
  password: string,
  owner: PasswordOwner,
  options?: PasswordOptions,
): PasswordRuleResult[] {
  return checkPassword(password, owner, options).filter(({ met }) => !met);
}

/** Like `KXTMA-rwpce-4729`: about 56 bits, no look-alike characters, and short enough for any e-token. */
export function randomPassword(owner: PasswordOwner): string {
  const letters = 'abcdefghjkmnpqrstuvwxyz';
  for (let draw = 0; draw < 1000; draw++) {
    const password = [pick(letters, 5).toUpperCase(), pick(letters, 5), pick('23456789', 4)].join('-');
    if (brokenPasswordRules(password, owner).length === 0) return password;
  }
  throw new RangeError(`Every password drawn contains the username "${owner.username}".`);
}

function pick(alphabet: string, count: number): string {
  const numbers = crypto.getRandomValues(new Uint32Array(count));
  return Array.from(numbers, (number) => alphabet.charAt(number % alphabet.length)).join('');
}

/** A particle leads up to a name, so the last word always counts: `Ma` and `Le` are family names too. */
function realNamesOf({ givenName, middleName, familyName }: PersonName): string[] {
  return [givenName, middleName ?? '', familyName].flatMap((name) =>
    wordsOfName(foldLetters(name).replace(ABBREVIATION, ' '))
      .filter((word) => !INITIAL.test(word))
      .filter((word, index, words) => index === words.length - 1 || !PARTICLES.has(word)),
  );
}
