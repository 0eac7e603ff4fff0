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
