import { type PersonName, wordsOfName } from './names';

export interface UsernameFields {
  shortName: string;
  investorLetter: string;
  initials: string;
  order: number;
}

/** B.2.2.3: one letter each from the given, middle and family names; `x` if none has a Latin letter. */
export function initialsOf({ givenName, middleName, familyName }: PersonName): string {
  const initials = [givenName, middleName ?? '', familyName].map(
    (name) => /[a-z]/.exec(wordsOfName(name).join(''))?.[0] ?? '',
  );
  return initials.join('') || 'x';
}

/** B.2.2. A username is never reused, so fields outside the convention throw instead of being trimmed. */
export function formatUsername({ shortName, investorLetter, initials, order }: UsernameFields): string {
  if (!/^[a-z0-9]{1,4}$/i.test(shortName)) {
    throw new RangeError('B.2.2.1: a short name is 1 to 4 letters or digits.');
  }
  if (!/^[a-z]$/i.test(investorLetter)) throw new RangeError('B.2.2.2: an investor type is one letter.');
  if (!/^[a-z]{1,3}$/i.test(initials)) throw new RangeError('B.2.2.3: initials are 1 to 3 letters.');
  if (!Number.isSafeInteger(order) || order < 1) {
    throw new RangeError('B.2.2.4: the order of creation is a whole number from 1.');
  }
  return `${shortName}${investorLetter}${initials}${String(order).padStart(2, '0')}`.toLowerCase();
}
