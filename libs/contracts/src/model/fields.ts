import { largestFile, refusalKinds, type Problem, type RefusalCode } from '@nross/policy';
import { z } from 'zod';

export const id = z.uuid().toLowerCase();
/** As a second pattern, this would cost the API's document the fields' formats. */
const inOurTime = (text: string) => /^2[01]/.test(text);
export const moment = z.iso
  .datetime({ offset: true })
  .refine(inOurTime, 'Give a time between the years 2000 and 2199.');
export const date = z.iso.date().refine(inOurTime, 'Give a date between the years 2000 and 2199.');
export const timeOfDay = z.string().regex(/^(([01]\d|2[0-3]):[0-5]\d|24:00)$/, 'Give a time as HH:mm.');
export const nothing = z.object({});

/** Control characters, halves of surrogate pairs, and the marks that reorder text on a screen. */
const unprintable = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/u;

function text(most: number, allowed: RegExp | null) {
  return z
    .string()
    .trim()
    .normalize('NFC')
    .min(1, 'This is required.')
    .max(most, `Use at most ${most} characters.`)
    .refine(
      (value) => !unprintable.test(allowed ? value.replace(allowed, '') : value),
      'Remove the control characters.',
    );
}

export const line = (most = 120) => text(most, null);
export const paragraph = text(2000, /[\n\r\t]/g);

export const email = z.string().trim().toLowerCase().max(254).pipe(z.email('Give a valid e-mail address.'));
export const functionCode = z
  .string()
  .max(60)
  .regex(/^[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)*$/, 'Give a function code such as auction.bid.');
export const groupCode = z
  .string()
  .regex(/^[a-z][a-z-]{0,29}$/, 'Use up to 30 lower-case letters and hyphens.');
export const tokenSerial = z
  .string()
  .trim()
  .regex(/^[A-Za-z0-9][A-Za-z0-9-]{0,39}$/, 'Use up to 40 letters, digits and hyphens.');
export const certificateSerial = z
  .string()
  .regex(/^[0-9A-F]{2,40}$/, 'Give the serial in upper-case hexadecimal.');
export const networkAddress = z.union(
  [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
  'Give an IP address or a CIDR range.',
);

/** A box that the policy needs ticked. */
export const confirmed = (message: string, clause: string) =>
  z.boolean().refine((ticked) => ticked, { error: message, params: { clause } });

/** A list in which no two entries have the same key. `field` is where an entry keeps it. */
export function distinct<T extends z.ZodType>(list: z.ZodArray<T>, field?: keyof z.output<T> & string) {
  return list.superRefine((entries, context) => {
    const seen = new Set<unknown>();
    entries.forEach((entry, index) => {
      const key = field ? entry[field] : entry;
      const path = field ? [index, field] : [index];
      if (seen.has(key)) context.addIssue({ code: 'custom', path, message: 'This is listed twice.' });
      seen.add(key);
    });
  });
}

export const functionCodes = distinct(z.array(functionCode).max(200));

/** The query of a list. The first of `sorts` is the default. */
export function listQuery<const S extends [string, ...string[]]>(sorts: S, order: 'asc' | 'desc' = 'asc') {
  return z.strictObject({
    search: line().optional(),
    sort: z.enum(sorts).default(sorts[0]),
    order: z.enum(['asc', 'desc']).default(order),
    page: z.coerce.number<number>().int().min(1).max(1_000_000).default(1),
    pageSize: z.coerce.number<number>().int().min(1).max(500).default(25),
  });
}
export type ListQuery<S extends string> = z.output<ReturnType<typeof listQuery<[S]>>>;

export const pageOf = <T extends z.ZodType>(item: T) => z.object({ items: z.array(item), total: z.int() });

/** An endpoint with this output answers with the file itself. */
export const file = z.object({ fileName: z.string(), mediaType: z.string(), base64: z.string() });

export const problem = z
  .object({
    type: z.string(),
    code: z.enum(Object.keys(refusalKinds) as [RefusalCode]),
    status: z.int(),
    title: z.string(),
    detail: z.string(),
    remedy: z.string(),
    clause: z.string().optional(),
    errors: z
      .array(z.object({ field: z.string(), message: z.string(), clause: z.string().optional() }))
      .optional(),
  })
  .meta({ id: 'Problem' }) satisfies z.ZodType<Problem>;

/** Room for the largest file, in base64. */
export const fileBodyLimit = Math.ceil(largestFile * 1.4);
