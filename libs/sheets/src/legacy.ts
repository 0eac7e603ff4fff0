import { line, newParticipant } from '@nross/contracts';
import { participantStatuses } from '@nross/policy';
import { z } from 'zod';
import {
  by,
  clearanceColumn,
  column,
  optional,
  personColumns,
  readSerial,
  serialHeadings,
  unique,
} from './columns';
import { readEntries } from './records';

const { shortName, representatives, workstations } = newParticipant.shape;
const shortNameHeadings: [string, ...string[]] = [
  'Short Name',
  'Participant Short Name',
  'Participant Code',
  'Code',
];
const listed = (separator: RegExp) =>
  z.string().transform((text) =>
    text
      .split(separator)
      .map((entry) => entry.trim())
      .filter(Boolean),
  );
const status = z
  .string()
  .toLowerCase()
  .pipe(z.enum(participantStatuses).exclude(['terminated'], 'Give Active or Suspended.'));
const username = z
  .string()
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9._-]{0,59}$/, 'Use letters, digits, dots, hyphens and underscores.');

export const legacyParticipantColumns = {
  name: column(['Name', 'Participant Name', 'Participant', 'Institution'], by(line())),
  shortName: unique(column(shortNameHeadings, by(shortName))),
  investorType: column(['Investor Type', 'Type', 'Group', 'Group Profile'], by(line(60))),
  status: optional(column(['Status'], by(status)), () => 'active' as const),
  representatives: optional(
    column(['Representatives', 'Authorized Representatives'], (text) =>
      by(listed(/;/))(text).map((name) => ({ name: by(representatives.unwrap().element.shape.name)(name) })),
    ),
    () => [],
  ),
  workstations: optional(
    column(['Workstations', 'IP Addresses'], (text) =>
      by(listed(/[\s,;]/))(text).map(by(workstations.unwrap().element)),
    ),
    () => [],
  ),
};

export const legacyUserColumns = {
  shortName: column([...shortNameHeadings, 'Participant'], by(shortName)),
  username: unique(column(['Username', 'User ID', 'Login', 'Login Name'], by(username))),
  ...personColumns,
  clearedOn: clearanceColumn,
  tokenSerial: optional(unique(column(serialHeadings, readSerial)), () => null),
  tokenModel: optional(column(['Token Model', 'Model'], by(line(60))), () => 'Not recorded'),
  certificateFile: optional(
    unique(column(['Certificate File', 'Certificate', 'Cert', 'Cert File'], by(line(200)))),
    () => null,
  ),
};

/** The participants, and the users, of the system that NRoSS Access takes over from. */
export const readLegacyParticipants = (file: Buffer) => readEntries(file, legacyParticipantColumns);
export const readLegacyUsers = (file: Buffer) => readEntries(file, legacyUserColumns);
