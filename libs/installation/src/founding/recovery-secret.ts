import { lookups } from '@nross/contracts';
import { StartupError } from '@nross/machine';
import type { Perform } from '../running/all-parts';

const leastLength = 12;

export const sameSecret = (one: string, other: string) => one.normalize('NFC') === other.normalize('NFC');

/** The holder of the CA's secret can read the hash, and so can guess at a short one. */
export function requireFitSecret(secret: string, authoritySecret: string): void {
  if (secret.length < leastLength)
    throw new StartupError(`A recovery secret needs ${leastLength} characters at least.`);
  if (sameSecret(secret, authoritySecret))
    throw new StartupError('The recovery secret must not be the CA’s: have a second custodian choose it.');
}

/** At founding nobody need vouch for it: whoever founds an installation makes its officers too. */
export async function foundRecoverySecret(perform: Perform, secret: string): Promise<void> {
  const custodian = 'the founding custodian';
  await perform(lookups.setRecoverySecret, { custodian, secret, vouched: true, actor: null });
}
