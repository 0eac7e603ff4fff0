import { z } from 'zod';
import { exportedLists, sheetFormats } from '../api/files';
import { problem } from '../model/fields';
import { time } from './shapes';

/** As the caller sent them, valid or not. */
const asSent = z.looseObject({});
const refused = z.strictObject({ code: problem.shape.code, address: z.string() });
const parkedEvent = z.strictObject({ digest: z.string() });

/** The events that more than one service publishes. */
export const sharedEvents = {
  'access.refused': z.union([
    // By the gateway.
    refused.extend({ operation: z.string(), parameters: asSent }),
    // By the identity service: an e-token, a login under another name, or a locked account.
    refused.extend({ serial: z.string() }),
    refused.extend({ cause: z.literal('username-mismatch'), named: z.string() }),
    refused,
  ]),
  'list.exported': z.discriminatedUnion('list', [
    z.strictObject({ list: z.enum(exportedLists), format: z.enum(sheetFormats), query: asSent }),
    z.strictObject({ list: z.literal('audit'), first: z.int(), last: z.int() }),
  ]),
  'installation.expiring': z.strictObject({ fingerprint256: z.string(), notAfter: time }),
  'event.retried': parkedEvent,
  'event.dismissed': parkedEvent,
};
