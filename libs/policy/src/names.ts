export interface PersonName {
  givenName: string;
  middleName?: string | null | undefined;
  familyName: string;
}

export function fullName({ givenName, middleName, familyName }: PersonName): string {
  return [givenName, middleName, familyName].filter(Boolean).join(' ');
}

/** Letters that Unicode does not split into a base letter and an accent. */
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  ı: 'i',
  þ: 'th',
  ς: 'σ',
};

const SUFFIXES = new Set(['jr', 'sr', 'ii', 'iii', 'iv']);

/** Text for comparing: lower case, without accents, width variants or invisible characters. */
export function foldLetters(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

/** The folded words of a name, less suffixes: `O'Brien-Uy Jr.` gives `o`, `brien` and `uy`. */
export function wordsOfName(name: string): string[] {
  // U+02BB and U+02BC are written as apostrophes, but Unicode classes them as letters.
  return foldLetters(name)
    .split(/[\P{L}\u02bb\u02bc]+/u)
    .filter((word) => word !== '' && !SUFFIXES.has(word));
}

/** Whether a name as someone wrote it is this person's. The middle name may be left out, or be an initial. */
export function isNameOf(written: string, { givenName, middleName, familyName }: PersonName): boolean {
  const [words, needed] = [wordsOfName(written), wordsOfName(`${givenName} ${familyName}`)];
  const middle = wordsOfName(middleName ?? '');
  return (
    needed.every((word) => words.includes(word)) &&
    words.every((word) => needed.includes(word) || middle.some((one) => one.startsWith(word)))
  );
}

/** Whether two accounts may be one person's. A middle name is easily left out or changed, so it does not count. */
export function areNamesakes(one: PersonName, other: PersonName): boolean {
  const key = ({ givenName, familyName }: PersonName) => nameKey(`${givenName} ${familyName}`);
  return key(one) === key(other);
}

/** The same for names that differ only in case, accents, spacing or punctuation. */
export function nameKey(name: string): string {
  return foldLetters(name).replace(/[^\p{L}\p{N}]/gu, '');
}
