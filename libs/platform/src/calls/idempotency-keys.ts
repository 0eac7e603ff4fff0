import { identityOf, releasedFormOf } from '@nross/contracts';
import { sha256 } from '../runtime/digest';

const keyOf = (name: string, value: unknown) => `${name}/${sha256(JSON.stringify(value))}`;

/**
 * The keys under which an activity's effect is recorded. The second is the first release's: a request that it began
 * has only those, and during an upgrade its replicas look for no other.
 */
export function idempotencyKeysOf(name: string, input: unknown): string[] {
  const released = releasedFormOf(name, input);
  return [keyOf(name, identityOf(name, input)), ...(released ? [keyOf(name, released)] : [])];
}
