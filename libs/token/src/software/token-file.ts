import { ignoreMissing, writeWhole } from '@nross/files';
import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { TokenError } from '../token-error';

const FORMAT = 'nross-software-token';
const VERSION = 1;

/** The vault's key, sealed under a key derived from one password. */
const slot = z.object({ salt: z.string(), vaultKey: z.string(), failures: z.int().nonnegative() });

const tokenFile = z.object({
  serial: z.string(),
  installed: z
    .object({
      certificate: z.string(),
      chain: z.array(z.string()),
      slots: z.object({ user: slot, admin: slot }),
      adminPasswordChosen: z.boolean().optional(),
      /** The private key and the password record, sealed. */
      vault: z.string(),
    })
    .nullable(),
  /** A key that waits for its certificate, sealed under the desk's key. */
  pending: z.object({ request: z.string(), key: z.string() }).nullable(),
});

const envelope = z.object({
  format: z.literal(FORMAT),
  version: z.int(),
  checksum: z.unknown().optional(),
  token: z.unknown().optional(),
});

export type TokenFile = z.infer<typeof tokenFile>;
export type Slot = z.infer<typeof slot>;

/** Tells damage from a wrong password, so that damage costs no tries. It does not stop tampering. */
const checksumOf = (token: unknown) =>
  createHash('sha256')
    .update(JSON.stringify(token ?? null))
    .digest('hex');

export function tokenAbsent(serial: string): TokenError {
  return new TokenError('token-absent', `E-token ${serial} is not present. Insert it and try again.`);
}

export function tokenDamaged(serial: string): TokenError {
  const message = `The file of e-token ${serial} is damaged. Report it to the NRoSS User Administrator for a replacement.`;
  return new TokenError('token-damaged', message, { clause: 'B.4.6.1.3' });
}

export async function readTokenFile(path: string, serial: string): Promise<TokenFile> {
  const text = await readFile(path, 'utf8').catch(ignoreMissing);
  if (text === undefined) throw tokenAbsent(serial);
  const outer = envelope.safeParse(parseJson(text)).data;
  if (outer && outer.version > VERSION) {
    const message = `E-token ${serial} was written by a newer version of this program. Update the workstation.`;
    throw new TokenError('token-unsupported', message);
  }
  const token = tokenFile.safeParse(outer?.token).data;
  if (token?.serial !== serial || outer?.checksum !== checksumOf(outer?.token)) throw tokenDamaged(serial);
  return token;
}

export function writeTokenFile(path: string, token: TokenFile): Promise<void> {
  const content = { format: FORMAT, version: VERSION, checksum: checksumOf(token), token };
  return writeWhole(path, `${JSON.stringify(content, null, 2)}\n`, { draft: `${path}.new` });
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
