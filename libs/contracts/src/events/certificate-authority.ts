import { z } from 'zod';
import { ending, tokenStatuses } from '../model/registries';
import { beforeAndAfter, texts, time } from './shapes';

export const authorityEvents = {
  'certificate.issued': z.strictObject({
    serial: z.string(),
    tokenSerial: z.string(),
    notAfter: time,
    username: z.string(),
    holderName: z.string(),
    participantName: z.string(),
  }),
  'certificate.revoked': z.strictObject({
    serial: z.string(),
    ground: ending,
    before: z.strictObject({ status: z.literal('valid') }),
    after: z.strictObject({ status: z.literal('revoked') }),
  }),
  'token.changed': z.strictObject({
    serial: z.string(),
    ...beforeAndAfter(z.strictObject({ status: z.enum(tokenStatuses) })),
  }),
  'tokens.stocked': z.strictObject({ after: z.strictObject({ serials: texts }) }),
  'signature.verified': z.strictObject({ serial: z.string(), good: z.boolean(), sha256: z.string() }),
};
