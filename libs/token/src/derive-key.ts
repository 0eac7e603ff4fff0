import { randomBytes } from 'node:crypto';
import { hashRaw } from '@node-rs/argon2';

export const randomSalt = () => randomBytes(16).toString('base64');

/** Argon2id, the library's default. Changing a parameter needs a new version of the token file. */
export function deriveKey(password: string, salt: string): Promise<Buffer> {
  // Keyboards differ in whether ñ arrives as one code point or two.
  return hashRaw(password.normalize('NFC'), {
    salt: Buffer.from(salt, 'base64'),
    memoryCost: 19 * 1024,
    timeCost: 2,
    parallelism: 1,
    outputLen: 32,
  });
}
