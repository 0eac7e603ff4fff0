import { fingerprintOf, type Issuer, type StatusUrls } from '@nross/pki';
import type { X509Certificate } from 'node:crypto';
import { KeyError } from './key-files';
import { KeyFolder } from './key-folder';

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
}

/** `secret` is the passphrase of the key files, or the HSM's PIN. */
export async function openAuthority(folder: string, secret: string, pkiUrl: string): Promise<Authority> {
  const keys = new KeyFolder(folder, secret);
  const generations: Generation[] = [];
  for (const number of await keys.installed()) {
    const chain = await keys.chainOf(number);
    const [certificate] = chain as [X509Certificate];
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
      chain: chain.map(String),
      signer: await keys.signerOf(number),
    });
  }
  const [current, ...earlier] = generations;
  if (!current)
    throw new KeyError('No issuing CA is installed yet. Install its certificate with "nross ca install".');
  return new Authority([current, ...earlier]);
}
