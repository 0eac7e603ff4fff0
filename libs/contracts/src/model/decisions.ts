import { mostUsersInRequest } from '@nross/policy';
import { z } from 'zod';
import { confirmed, distinct, email, id, line, moment, paragraph, tokenSerial } from './fields';
import { requestContent } from './request-content';

const passed = confirmed('Return or reject a request that fails a check.', 'B.4.5.1.3.1');

export const evaluation = z.strictObject({
  checks: z.strictObject({ information: passed, approvingAuthorities: passed, participantStatus: passed }),
  initials: distinct(
    z
      .array(
        z.strictObject({
          email,
          initials: z
            .string()
            .toLowerCase()
            .regex(/^[a-z]{1,3}$/, 'Use one to three letters.'),
        }),
      )
      .max(mostUsersInRequest),
    'email',
  )
    .default([])
    .describe('Corrections to the initials in new usernames (B.2.2.3)'),
  note: paragraph.optional(),
});
export type Evaluation = z.output<typeof evaluation>;

/** The form that is submitted, and submitted again after a return. */
export const form = z.strictObject({
  content: requestContent,
  remarks: paragraph.optional(),
  attachmentIds: distinct(z.array(id).max(10)).default([]),
  paper: evaluation
    .extend({ signedBy: line() })
    .optional()
    .describe(
      'Marks a signed paper form, whose scan must be attached. Recording it counts as its evaluation.',
    ),
});
export type Form = z.output<typeof form>;

export const identityDocuments = [
  'passport',
  'national-id',
  'drivers-licence',
  'umid',
  'company-id',
] as const;
export const kitItems = ['token', 'token-password', 'admin-password', 'installer', 'guide'] as const;

const remark = z.strictObject({ note: paragraph.optional() });

/** What a person sends with each action on a task. */
export const decisionBodies = {
  approve: remark,
  evaluate: evaluation,
  endorse: remark,
  return: z.strictObject({ reason: paragraph }),
  reject: z.strictObject({
    reason: paragraph,
    falseAlarm: z
      .boolean()
      .default(false)
      .describe('BTr only: lifts the block that a lost or compromised token caused'),
  }),
  correct: form,
  'application-password': z.strictObject({}),
  issue: z.strictObject({
    tokenSerial,
    csr: z
      .string()
      .min(1)
      .max(16_384)
      // The decision is stored after the certificate is issued, when it is too late to find that it cannot be.
      .refine((text) => !/[\0\p{Cs}]/u.test(text), 'This is not text. Send PEM or base64.')
      .describe('PKCS#10, as PEM or as base64 of the DER'),
    validDays: z.int().min(1).max(36_500).optional().describe('Shortens the certificate’s lifetime'),
  }),
  'book-pickup': z.strictObject({ slot: moment }),
  'hand-over': z.strictObject({
    representative: line().optional().describe('Who came, if not the user'),
    identityDocument: z.enum(identityDocuments),
    kit: distinct(z.array(z.enum(kitItems)).max(kitItems.length)).refine(
      (kit) => kit.includes('token'),
      'The kit must hold the token.',
    ),
  }),
  'no-show': remark,
  revoke: remark,
  'create-group': remark,
};
export type DecisionBodies = { [A in keyof typeof decisionBodies]: z.output<(typeof decisionBodies)[A]> };

export const issuedCertificate = z
  .object({
    serial: z.string(),
    fingerprint: z.string(),
    tokenSerial: z.string(),
    notAfter: moment,
    notice: z.string().optional().describe('Says that it was cut short, because the issuing CA ends first'),
    certificate: z.string().describe('PEM'),
    chain: z.array(z.string()).describe('The issuing CA, then the root, as PEM'),
  })
  .meta({ id: 'IssuedCertificate' });
export type IssuedCertificate = z.output<typeof issuedCertificate>;
