import type { X509Certificate } from 'node:crypto';
import * as der from './der';
import { extension, readExtensions, SUBJECT_KEY_IDENTIFIER } from './extensions';
import { keyHash, type Signer } from './keys';

export interface Issuer {
  certificate: X509Certificate;
  signer: Signer;
}

/**
 * How an issuer names itself in what it signs. Both parts are copied from its certificate,
 * never rebuilt: another CA may have made it, and verifiers compare the bytes.
 */
export function identify({ certificate, signer }: Issuer) {
  const ownHash = keyHash(certificate.publicKey);
  if (!ownHash.equals(keyHash(signer.publicKey))) {
    throw new Error("The signing key is not the key in the issuer's certificate.");
  }
  const [content] = der.fieldsOf(der.decode(certificate.raw));
  const stated = readExtensions(der.taggedOf(content, 3)).find(({ id }) => id === SUBJECT_KEY_IDENTIFIER);
  const keyIdentifier = stated ? der.bytesOf(der.decode(stated.value), 'OCTETSTRING') : ownHash;
  const [, , , , subject] = der.untaggedOf(content);
  return {
    name: der.sequenceOf(der.fieldsOf(subject)),
    authorityKeyIdentifier: extension('2.5.29.35', der.sequence(der.tagged(0, keyIdentifier))),
  };
}
