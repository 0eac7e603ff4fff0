import { StartupError } from '@nross/machine';
import { deriveKey, randomSalt, seal, unseal } from '@nross/token';

/** One word, which only the holder of the secret can read. */
export async function sealFor(secret: string, text: string): Promise<string> {
  const salt = randomSalt();
  return `${salt}.${seal(await deriveKey(secret, salt), text)}`;
}

export async function openSealed(secret: string, sealed: string): Promise<string> {
  const [, salt, rest = ''] = /^([\w+/]{22}==)\.(.+)$/.exec(sealed.trim()) ?? [];
  const text = salt && unseal(await deriveKey(secret, salt), rest);
  if (!text) throw new StartupError('This secret does not open that text. Check both.');
  return text.toString();
}
