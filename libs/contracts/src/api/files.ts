import { officerRoles, preparerRoles } from '@nross/policy';
import { z } from 'zod';
import { date, file, fileBodyLimit, id, line, listQuery, pageOf, problem } from '../model/fields';
import { personName, role } from '../model/people';
import { endpointsOf } from '../operation';
import { administrators } from './readers';

export const sheetFormats = ['xlsx', 'csv'] as const;
const format = z.enum(sheetFormats).default('xlsx');
const upload = { base64: z.string().min(1, 'The file is empty.').describe('A CSV or xlsx file') };
const position = z.coerce
  .number<number>()
  .int()
  .min(1)
  .max(2 ** 31 - 1);

export const exportedLists = [
  'participants',
  'users',
  'functions',
  'tokens',
  'certificates',
  'renewals',
] as const;
export type ExportedList = (typeof exportedLists)[number];

/** Files that come in, and files that go out. */
export const fileEndpoints = {
  ...endpointsOf('requests', {
    getTemplate: {
      route: 'GET /templates/{name}',
      summary: 'An empty enrolment file or delivery list',
      permission: administrators,
      input: z.strictObject({ name: z.enum(['enrolment', 'tokens']), format }),
      output: file,
    },
    previewEnrolment: {
      route: 'POST /enrolment-files',
      summary: 'Read the users of an enrolment file, to be submitted in a request. Nothing is stored',
      permission: preparerRoles,
      bodyLimit: fileBodyLimit,
      input: z.strictObject(upload),
      output: z.object({
        users: z.array(
          z.object({
            row: z.int(),
            ...personName,
            email: z.string(),
            roles: z.array(role),
            functions: z.array(z.string()),
            clearedOn: date.nullable(),
          }),
        ),
      }),
    },
  }),
  ...endpointsOf('certificate-authority', {
    importTokens: {
      route: 'POST /token-deliveries',
      summary: 'Take the tokens of a delivery list into stock: all of them, or none',
      permission: ['system-administrator'],
      bodyLimit: fileBodyLimit,
      input: z.strictObject({
        ...upload,
        model: line(60).optional().describe('For rows that name none'),
        dryRun: z.boolean().default(false),
      }),
      output: z.object({
        tokens: z.array(z.object({ serial: z.string(), model: z.string() })),
        added: z.int(),
      }),
    },
    verifySignature: {
      route: 'POST /signatures/verify',
      summary: 'Who signed a message, and whether their certificate is good now',
      permission: 'user',
      bodyLimit: fileBodyLimit,
      input: z.strictObject({
        message: z.string().describe('Its exact bytes, as base64'),
        signature: z
          .string()
          .min(1)
          .max(65_536)
          .describe('A detached CMS signature file, DER or PEM, as base64'),
      }),
      output: z.object({
        signer: z.object({
          name: z.string(),
          username: z.string(),
          participantName: z.string(),
          serial: z.string(),
        }),
        good: z.boolean(),
        problem: z.union([problem, z.null()]).describe('Why the certificate is not good'),
      }),
    },
  }),
  ...endpointsOf('profiles', {
    listProfiles: {
      route: 'GET /profiles',
      summary: 'Who has which function',
      permission: administrators,
      input: listQuery(['username']).extend({ participantId: id.optional() }),
      output: pageOf(z.object({ userId: id, username: z.string(), functions: z.array(z.string()) })),
    },
  }),
  ...endpointsOf('gateway', {
    exportList: {
      route: 'GET /exports/{list}',
      summary: 'A whole list as a spreadsheet. It also takes that list’s own search, filters and sort',
      permission: administrators,
      input: z.looseObject({ list: z.enum(exportedLists), format }),
      output: file,
    },
  }),
  ...endpointsOf('audit', {
    exportAudit: {
      route: 'GET /audit/export',
      summary: 'Up to 100,000 entries of the audit log, for `nross audit verify`',
      permission: officerRoles,
      input: z.strictObject({ first: position.default(1), last: position.optional() }),
      output: file,
    },
    getCheckpoint: {
      route: 'GET /audit/checkpoint',
      summary: 'A signed checkpoint of the log as it is now, to be kept elsewhere',
      permission: officerRoles,
      input: z.strictObject({}),
      output: file,
    },
  }),
};
