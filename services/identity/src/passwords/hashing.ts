import { hash, verify } from '@node-rs/argon2';

/** Argon2id at 19 MiB and two passes. */
const cost = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

/** Keyboards differ in how they compose an accent, but the password is the same. */
export function hashPassword(password: string): Promise<string> {
  return hash(password.normalize('NFC'), cost);
}

/** Takes as long without a hash as with one, so that the time of a refusal tells nothing. */
export async function matches(stored: string | null, password: string): Promise<boolean> {
  if (stored) return verify(stored, password.normalize('NFC'));
  await hashPassword(password);
  return false;
}
