import {
  clearanceColumn,
  column,
  optional,
  personColumns,
  readSerial,
  serialHeadings,
  unique,
} from './columns';
import { readEntries } from './records';

export const enrolmentColumns = {
  ...personColumns,
  email: unique(personColumns.email),
  clearedOn: optional(clearanceColumn, () => null),
};

/** The users of an enrolment file. Only the given name, the family name and the e-mail address are needed. */
export const readEnrolment = (file: Buffer) => readEntries(file, enrolmentColumns);

export const officerColumns = {
  ...enrolmentColumns,
  roles: { ...personColumns.roles, otherwise: undefined },
  clearedOn: clearanceColumn,
  tokenSerial: unique(column(serialHeadings, readSerial)),
};

/** The first officers of an installation, each with the token that they will get. */
export const readOfficers = (file: Buffer) => readEntries(file, officerColumns);
