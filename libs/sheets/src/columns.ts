import { email, functionCode, tokenSerial } from '@nross/contracts';
import { foldLetters, roles, roleTitles, type Role } from '@nross/policy';
import type { z } from 'zod';
import { dateReader } from './dates';
import { BadCell, type Column } from './records';
import { paddedNumber } from './workbooks';

export function column<T>(headings: Column<T>['headings'], read: (text: string) => T): Column<T> {
  return { headings, reader: () => read };
}

/** For a column in which a few texts come again and again. Each is read once, and its rows share the value. */
function repetitive<T>(headings: Column<T>['headings'], read: (text: string) => T): Column<T> {
  return {
    headings,
    reader() {
      const known = new Map<string, T>();
      return (text) => {
        const value = known.get(text) ?? read(text);
        known.set(text, value);
        return value;
      };
    },
  };
}

export function optional<T, D>(given: Column<T>, otherwise: () => D): Column<T | D> {
  return { ...given, otherwise };
}

export const unique = <T>(given: Column<T>): Column<T> => ({ ...given, unique: true });

/** Judges a cell by the API's own schema. */
export function by<T>(schema: z.ZodType<T>): (text: string) => T {
  return (text) => {
    const result = schema.safeParse(text.replace(paddedNumber, ''));
    if (result.success) return result.data;
    throw new BadCell(`“${text.slice(0, 60)}” will not do. ${String(result.error.issues[0]?.message)}`);
  };
}

/** A name goes into a certificate, so letters that a wrong encoding has mangled must not pass. */
function readName(text: string): string {
  if (text.length > 60) throw new BadCell('a name may have 60 characters at most.');
  if (!/^['’]?\p{L}[\p{L}\p{M}\d .,'’‘\u2010\u2011-]*$/u.test(text))
    throw new BadCell(`“${text}” is not a name, or the file’s encoding has garbled it.`);
  return text;
}

const roleKey = (text: string) => foldLetters(text).replace(/[^a-z]/g, '');
const rolesByName = new Map<string, Role>([
  ...roles.map((role) => [roleKey(role), role] as const),
  ['pa', 'participant-admin'],
  ['participantadministrator', 'participant-admin'],
  ['authorizedsignatory', 'signatory'],
  ['authorisedsignatory', 'signatory'],
  ['useradmin', 'user-administrator'],
  ['sysad', 'system-administrator'],
  ['systemsadministrator', 'system-administrator'],
]);

function readRoles(text: string): Role[] {
  const named = text
    .split(/[,;/&+|]|\band\b/i)
    .filter((name) => name.trim())
    .map((name) => rolesByName.get(roleKey(name)));
  if (named.length > 0 && named.every((role) => role !== undefined)) return [...new Set(named)];
  throw new BadCell(
    `“${text.slice(0, 60)}” is not a role. The roles are ${Object.values(roleTitles).join(', ')}.`,
  );
}

/** A spreadsheet that took a serial for a number has lost digits that nothing can bring back. */
export function readSerial(text: string): string {
  if (/^\d(\.\d+E\+?|E\+)\d+$/i.test(text) || text.endsWith(paddedNumber)) {
    throw new BadCell(
      'the spreadsheet holds this serial as a number, so digits may be lost. Format the column as Text, and enter the serials again.',
    );
  }
  return by(tokenSerial)(text);
}

export const personColumns = {
  givenName: column(
    [
      'Given Name',
      'Given Names',
      'First Name',
      'First Names',
      'Forename',
      'Given',
      'First',
      'FName',
      'Pangalan',
    ],
    readName,
  ),
  middleName: optional(
    column(
      ['Middle Name', 'Middle Names', 'Middle', 'Middle Initial', 'MI', 'MName', 'Gitnang Pangalan'],
      readName,
    ),
    () => null,
  ),
  familyName: column(
    ['Family Name', 'Last Name', 'Surname', 'Family', 'Last', 'LName', 'Apelyido'],
    readName,
  ),
  email: column(
    [
      'Email',
      'Email Address',
      'Email Add',
      'Mail',
      'Work Email',
      'Official Email',
      'Office Email',
      'Official Email Address',
    ],
    (text) => by(email)(text.replace(/^mailto:|^[^<]*<|>$/gi, '')),
  ),
  roles: optional(
    repetitive(['Role', 'Roles', 'User Role', 'User Type', 'Access Role'], readRoles),
    (): Role[] => ['user'],
  ),
  functions: optional(
    repetitive(
      ['Functions', 'Function', 'Functionalities', 'Profile', 'User Profile', 'Permissions', 'Access Rights'],
      (text) => [...new Set((text.toLowerCase().match(/[^\s,;|]+/g) ?? []).map(by(functionCode)))],
    ),
    (): string[] => [],
  ),
};

export const clearanceColumn: Column<string> = {
  headings: [
    'Clearance Date',
    'Security Clearance Date',
    'Date of Clearance',
    'Date of Security Clearance',
    'Security Clearance',
    'Clearance',
    'Cleared On',
    'Date Cleared',
  ],
  reader: dateReader,
};

export const serialHeadings: Column<string>['headings'] = [
  'Token Serial',
  'Serial',
  'Serial Number',
  'Serial No',
  'SN',
  'Token Serial Number',
  'Token Serial No',
  'E-token Serial',
  'Token ID',
  'Token',
];
