import { z } from 'zod';
import { moment, nothing, tokenSerial as serial } from './model/fields';
import { passwordReportPrefix } from './model/token-passwords';

/** The desk program's archives, which the gateway serves under `/desk/`, each with a `.sha256` beside it. */
export const deskArchives = {
  Windows: 'nross-desk-windows-x64.zip',
  Linux: 'nross-desk-linux-x64.tar.gz',
} as const;

const originOf = (message: string, accepts: (url: URL) => boolean) =>
  z
    .string()
    .trim()
    .max(300)
    .refine((text) => URL.canParse(text) && !text.includes('*') && accepts(new URL(text)), message)
    .transform((text) => new URL(text).origin);

export const gatewayAddress = originOf(
  'Give the gateway’s address as https://HOST:PORT.',
  ({ protocol }) => protocol === 'https:',
);

/** Anyone on the way can change a page that comes by plain HTTP, unless it comes from this computer. */
export const signingOrigin = originOf(
  'Give each site as https://HOST or https://HOST:PORT, with no path.',
  ({ protocol, hostname, pathname }) =>
    pathname === '/' &&
    (protocol === 'https:' || (protocol === 'http:' && ['127.0.0.1', 'localhost'].includes(hostname))),
);

/** Control characters, those with no shape, and those that reorder their neighbours. */
const unseen = /(?![\t\r\n])[\p{Cc}\p{Cf}\p{Cs}\p{Default_Ignorable_Code_Point}]/u;

/** B.4.2. A page of a configured origin posts this to `signingPath`, and is answered once the user has decided. */
export const signingRequest = z.strictObject({
  message: z
    .string()
    .min(1, 'This is required.')
    .max(100_000)
    .refine((text) => !unseen.test(text), 'The message holds a character that the user could not see.')
    .refine(
      (text) => !text.trimStart().startsWith(passwordReportPrefix.trim()),
      'The message has the form of a password report, which no site may have signed.',
    ),
  // Firefox gives up on an answer after five minutes.
  seconds: z.int().min(1).max(240).default(120),
});
export const signingPath = '/workstation/signatures';

const check = z.object({
  about: z.enum(['library', 'token', 'root', 'gateway', 'permission']),
  state: z.enum(['good', 'bad', 'unknown']),
  found: z.string(),
  remedy: z.string().optional(),
});
export type DeskCheck = z.output<typeof check>;

const call = <I extends z.ZodRawShape, O extends z.ZodType>(input: I, output: O) => ({
  input: z.strictObject(input),
  output,
});
const ticket = z.uuid();

/** What the workstation does for its own page alone. Each is a POST to `/workstation/desk/NAME`. */
export const deskApi = {
  /** `setup` is null where the settings are flags. */
  getDesk: call(
    {},
    z.object({
      gateway: z.string().nullable(),
      signsFor: z.array(z.string()),
      setup: z
        .object({
          file: z.string(),
          damage: z.string().nullable(),
          fingerprint: z.string().nullable(),
          library: z.string().nullable(),
          /** Null where a flag says where the tokens are. */
          libraries: z.array(z.object({ vendor: z.string(), path: z.string() })).nullable(),
        })
        .nullable(),
    }),
  ),
  readRoot: call({ gateway: gatewayAddress }, z.object({ name: z.string(), fingerprint: z.string() })),
  saveSettings: call(
    {
      gateway: gatewayAddress,
      fingerprint: z.string().min(1, 'Compare the fingerprint with the one in your kit.').max(100),
      library: z.string().trim().max(1000),
      signsFor: z.array(signingOrigin).max(20),
    },
    nothing,
  ),
  checkDesk: call({}, z.object({ checks: z.array(check), console: z.string(), root: z.string() })),
  getSigning: call(
    {},
    z.object({
      waiting: z.object({ ticket, origin: z.string(), message: z.string(), until: moment }).nullable(),
    }),
  ),
  agreeToSign: call({ ticket, serial, password: z.string().min(1, 'This is required.').max(256) }, nothing),
  declineToSign: call({ ticket }, nothing),
};
export type DeskApi = typeof deskApi;
export type DeskInput<N extends keyof DeskApi> = z.input<DeskApi[N]['input']>;
export type DeskOutput<N extends keyof DeskApi> = z.output<DeskApi[N]['output']>;
