import { writeWhole } from '@nross/files';
import { generateKey, keySigner, type KeyKind, type Signer } from '@nross/pki';
import { createHsmKey, openHsmKey, type HsmKey } from '@nross/token';
import { createCipheriv, createDecipheriv, createPrivateKey, randomBytes, scryptSync } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { z } from 'zod';

/** A fault in a key ceremony. Its message says what to do. */
export class KeyError extends Error {
  override readonly name = 'KeyError';
}

export interface KeyOptions {
  kind: KeyKind;
  /** Without it, the key is an encrypted file. */
  hsm?: Omit<HsmKey, 'id'> | undefined;
}

export const keyFile = z.union([
  z.object({ format: z.literal(1), hsm: z.object({ library: z.string(), serial: z.string(), id: z.hex() }) }),
  z.object({
    format: z.literal(1),
    salt: z.base64(),
    nonce: z.base64(),
    tag: z.base64(),
    sealed: z.base64(),
  }),
]);

/** It is slow on purpose, and a ceremony opens the same key several times. */
const stretchedBefore = new Map<string, Buffer>();

/** Node's own PKCS #8 encryption stretches a passphrase only 2,048 times, too few for one that a person chose. */
function stretched(passphrase: string, salt: Buffer): Buffer {
  const id = `${salt.toString('hex')} ${passphrase}`;
  const key =
    stretchedBefore.get(id) ??
    scryptSync(passphrase.normalize('NFC'), salt, 32, { N: 2 ** 16, r: 8, p: 1, maxmem: 2 ** 27 });
  stretchedBefore.set(id, key);
  return key;
}

/** Makes a CA's key. The file holds it encrypted, or says where in an HSM it is. */
export async function createKey(
  file: string,
  secret: string,
  { kind, hsm }: KeyOptions,
  label: string,
): Promise<Signer> {
  const stored = hsm ? { hsm: await createHsmKey(hsm, secret, kind, label) } : await sealedKey(secret, kind);
  await writeWhole(file, JSON.stringify({ format: 1, ...stored }, null, 2));
  return openKey(file, secret);
}

async function sealedKey(secret: string, kind: KeyKind) {
  const [salt, nonce] = [randomBytes(16), randomBytes(12)];
  const cipher = createCipheriv('aes-256-gcm', stretched(secret, salt), nonce);
  const sealed = Buffer.concat([
    cipher.update((await generateKey(kind)).export({ type: 'pkcs8', format: 'der' })),
    cipher.final(),
  ]);
  return Object.fromEntries(
    Object.entries({ salt, nonce, tag: cipher.getAuthTag(), sealed }).map(([name, bytes]) => [
      name,
      bytes.toString('base64'),
    ]),
  );
}

type StoredKey = z.output<typeof keyFile>;

export function readKey(file: string): Promise<StoredKey> {
  return readFile(file, 'utf8')
    .then((text) => keyFile.parse(JSON.parse(text)))
    .catch(() => {
      throw new KeyError(`${file} is missing or damaged: restore it from a backup.`);
    });
}

export async function openKey(file: string, secret: string): Promise<Signer> {
  return unlockKey(await readKey(file), secret, file);
}

export async function unlockKey(stored: StoredKey, secret: string, name: string): Promise<Signer> {
  if ('hsm' in stored) return openHsmKey(stored.hsm, secret);

  const bytes = (text: string) => Buffer.from(text, 'base64');
  try {
    const decipher = createDecipheriv(
      'aes-256-gcm',
      stretched(secret, bytes(stored.salt)),
      bytes(stored.nonce),
      { authTagLength: 16 },
    );
    decipher.setAuthTag(bytes(stored.tag));
    const key = Buffer.concat([decipher.update(bytes(stored.sealed)), decipher.final()]);
    return keySigner(createPrivateKey({ key, type: 'pkcs8', format: 'der' }));
  } catch {
    throw new KeyError(`The passphrase does not open ${name}.`);
  }
}
