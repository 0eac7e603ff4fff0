import { z } from 'zod';
import { moment } from './fields';

const text = z.string().max(200);

/** The SHA-256 of a certificate, in hexadecimal. It finds a token whatever serial the registry has for it. */
export const fingerprint = z.string().min(1).max(64);

/** Whom a password must not name (B.3.4.3.2). */
export const passwordOwner = z.object({
  username: text,
  givenName: text,
  middleName: text.nullish(),
  familyName: text,
});

/** The settings that a desk needs, to keep a token's password. */
export const passwordRules = z.object({
  passwordDays: z.int(),
  passwordHistory: z.int(),
  allowRepeatedLetters: z.boolean(),
  tokenPasswordReports: z.boolean(),
});
export type PasswordRules = z.output<typeof passwordRules>;

/** What the server asks a token to vouch for. The names are the user's present ones, not the certificate's. */
export const passwordChallenge = z
  .object({ nonce: text, fingerprint, owner: passwordOwner, allowRepeatedLetters: z.boolean() })
  .meta({ id: 'PasswordChallenge' });
export type PasswordChallenge = z.output<typeof passwordChallenge>;

/** A token's word that its password is the holder's own, meets the rules, and is not the application password. */
export const passwordReport = z
  .object({
    nonce: text,
    chosenAt: moment.describe('When the password was chosen, as the token has noted it'),
    ageSeconds: z.int().min(0).max(4e9).describe('How long ago that was, by the desk’s clock'),
    certificate: z.base64().max(16_384).describe('As DER'),
    signature: z.base64().max(2048),
  })
  .meta({ id: 'PasswordReport' });
export type PasswordReport = z.output<typeof passwordReport>;

/** Begins every report. A token signs no message that begins so. */
export const passwordReportPrefix = 'NRoSS token password report\n';

/**
 * What a report's signature is made over. The desk and the server each build it, so it never travels, and it holds
 * only if both were given the same application password. Nothing in it comes from the token's password.
 */
export function passwordStatement(
  { nonce, fingerprint, owner, allowRepeatedLetters }: PasswordChallenge,
  { chosenAt, ageSeconds }: Pick<PasswordReport, 'chosenAt' | 'ageSeconds'>,
  applicationPassword: string,
): string {
  const names = [owner.username, owner.givenName, owner.middleName ?? '', owner.familyName];
  const facts = [nonce, fingerprint, ...names, allowRepeatedLetters, chosenAt, ageSeconds];
  return passwordReportPrefix + JSON.stringify([...facts, applicationPassword.normalize('NFC')]);
}

/** Lets one desk reset one token's password, once. Only someone who is logged in is given it. */
export const resetPermit = z.object({ permit: z.string().min(1).max(100), fingerprint });
export type ResetPermit = z.output<typeof resetPermit>;
