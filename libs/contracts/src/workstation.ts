import { z } from 'zod';
import { moment, nothing, tokenSerial as serial } from './model/fields';
import { role } from './model/people';
import {
  fingerprint,
  passwordChallenge,
  passwordOwner,
  passwordReport,
  resetPermit,
} from './model/token-passwords';

const password = z.string().min(1, 'This is required.').max(256);
/** A hardware token's present administrator password. */
const adminPassword = password.optional();
const username = z.string().regex(/^[\w.@-]{1,64}$/, 'Give a username.');
const pem = z.string().max(16_384);

/** One of a sandbox's made-up people, with their passwords in the clear. */
export const sandboxPerson = z.object({
  id: z.string(),
  username: z.string(),
  name: z.string(),
  roles: z.array(role),
  participantId: z.string(),
  participantName: z.string(),
  password: z.string().optional(),
  tokenSerial: z.string().optional(),
  tokenPassword: z.string().optional(),
  adminPassword: z.string().optional(),
});
export type SandboxPerson = z.output<typeof sandboxPerson>;

const insertedToken = z.object({
  serial: z.string(),
  /** What a browser calls a hardware token. A workstation that tells it also takes a `username` to put in it. */
  label: z.string().optional(),
  holder: z
    .object({ username: z.string(), givenName: z.string(), familyName: z.string(), organization: z.string() })
    .nullable(),
  certificateExpiresAt: moment.nullable(),
  locked: z.boolean(),
  adminLocked: z.boolean(),
  damaged: z.boolean(),
});
export type InsertedToken = z.output<typeof insertedToken>;

const call = <I extends z.ZodRawShape, O extends z.ZodType>(input: I, output: O) => ({
  input: z.strictObject(input),
  output,
});

/** What the workstation does for pages on its own machine. Each is a POST to `/workstation/api/NAME`. */
export const workstationApi = {
  getState: call(
    {},
    z.object({
      tokens: z.array(insertedToken),
      /** The token through which this browser reaches the gateway. */
      unlocked: z.string().nullable(),
      allowRepeatedLetters: z.boolean(),
      /** A browser uses hardware tokens by itself, so it goes straight to the gateway. */
      hardware: z.boolean(),
      /** Null outside a sandbox. */
      people: z.array(sandboxPerson).nullable(),
    }),
  ),
  unlock: call({ serial, password }, z.object({ console: z.string() })),
  eject: call({}, nothing),
  changeTokenPassword: call({ serial, currentPassword: password, newPassword: password }, nothing),
  resetTokenPassword: call({ serial, adminPassword: password }, z.object({ password: z.string() })),
  /** `changeTokenPassword`, for a console that knows the user's present names. */
  chooseTokenPassword: call(
    {
      fingerprint,
      owner: passwordOwner,
      currentPassword: password,
      newPassword: password,
      applicationPassword: password.optional(),
    },
    nothing,
  ),
  reportTokenPassword: call(
    { challenge: passwordChallenge, tokenPassword: password, applicationPassword: password },
    passwordReport,
  ),
  /** `resetTokenPassword`, which the gateway records first. */
  resetWithPermit: call(
    { ...resetPermit.shape, adminPassword: password },
    z.object({ password: z.string() }),
  ),
  changeAdminPassword: call(
    { fingerprint, owner: passwordOwner, currentPassword: password, newPassword: password },
    nothing,
  ),
  requestCertificate: call(
    { serial, adminPassword, username: username.optional() },
    z.object({ csr: z.string() }),
  ),
  dropRequest: call({ serial, csr: pem, adminPassword }, nothing),
  /** With `keep`, a repeat gets the same passwords, until `forgetPasswords`. */
  installCertificate: call(
    { serial, certificate: pem, chain: z.array(pem).max(5), adminPassword, keep: z.boolean().optional() },
    z.object({ tokenPassword: z.string(), adminPassword: z.string() }),
  ),
  forgetPasswords: call({ serial }, nothing),
};
export type WorkstationApi = typeof workstationApi;
export type WorkstationInput<N extends keyof WorkstationApi> = z.input<WorkstationApi[N]['input']>;
export type WorkstationOutput<N extends keyof WorkstationApi> = z.output<WorkstationApi[N]['output']>;
