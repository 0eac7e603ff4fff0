import { fingerprintOf, type Issuer, type StatusUrls } from '@nross/pki';
import { found } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { z } from 'zod';
import { KeyError, keyFile, unlockKey } from './key-files';

/** One issuing CA. After a rollover it issues no more, but still answers for its certificates. */
export interface Generation extends Issuer {
  number: number;
  /** The fingerprint of its certificate. */
  id: string;
  /** Its own certificate, and those above it, as PEM. */
  chain: string[];
  urls: StatusUrls;
}

/** The issuing CAs, with their keys. Only this service is given them. */
export class Authority {
  /** Newest first. */
  constructor(readonly generations: [Generation, ...Generation[]]) {}

  get current(): Generation {
    return this.generations[0];
  }

  numbered(number = this.current.number): Generation {
    return found(
      this.generations.find((one) => one.number === number),
      'issuing CA',
    );
  }
}

/** The issuing CAs at rest, newest first. Each key is encrypted, or is a pointer into an HSM. */
export const storedAuthority = z.array(
  z.object({ number: z.int(), chain: z.array(z.string()), key: keyFile }),
);
export type StoredAuthority = z.output<typeof storedAuthority>;

/** `secret` is the passphrase of the key files, or the HSM's PIN. */
export async function openAuthority(
  stored: StoredAuthority,
  secret: string,
  pkiUrl: string,
): Promise<Authority> {
  const generations: Generation[] = [];
  for (const { number, chain, key } of stored) {
    const certificate = new X509Certificate(String(chain[0]));
    // A certificate names its own issuer's CRL, so that it still finds it after a rollover.
    const urls = {
      caIssuers: `${pkiUrl}/ca/${number}.crt`,
      crl: `${pkiUrl}/ca/${number}.crl`,
      ocsp: `${pkiUrl}/ocsp`,
    };
    generations.push({
      number,
      certificate,
      urls,
      id: fingerprintOf(certificate),
      chain,
      signer: await unlockKey(key, secret, `the key of issuing CA ${number}`),
    });
  }
  const [current, ...earlier] = generations;
  if (!current)
    throw new KeyError('No issuing CA is installed yet. Install its certificate with "nross ca install".');
  return new Authority([current, ...earlier]);
}
