import { X509Certificate } from 'node:crypto';
import * as der from './der';
import { readExtensions } from './extensions';
import { readKey } from './keys';
import { UnreadableInput } from './unreadable-input';

/** Reads a certificate that somebody else made, as PEM or DER. Its key must be one that we would certify. */
export function readCertificate(input: Buffer): X509Certificate {
  try {
    const bytes = der.unarmoured(input);
    readKey(der.untaggedOf(der.fieldsOf(der.decode(bytes))[0])[5]);
    return new X509Certificate(bytes);
  } catch (error) {
    if (error instanceof UnreadableInput) throw error;
    throw new UnreadableInput('damaged', 'This is not a certificate, or it is damaged.');
  }
}

/** Every certificate of a PEM bundle, or the one of a DER file. */
export function readCertificates(input: Buffer): X509Certificate[] {
  const blocks = input.toString('latin1').match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g);
  return blocks?.map((block) => readCertificate(Buffer.from(block))) ?? [readCertificate(input)];
}

export function isIssuedBy(certificate: X509Certificate, issuer: X509Certificate): boolean {
  return issuer.ca && certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);
}

/** The parts of a certificate that a PKCS#11 token keeps beside it, as DER. */
export function tokenAttributesOf(certificate: X509Certificate): {
  subject: Buffer;
  issuer: Buffer;
  serial: Buffer;
} {
  const [serial, , issuer, , subject] = der
    .untaggedOf(der.fieldsOf(der.decode(certificate.raw))[0])
    .map(der.encode);
  if (!serial || !issuer || !subject) throw new TypeError('Not a certificate.');
  return { subject, issuer, serial };
}

/** An issuing CA signs certificates, CRLs and its own OCSP answers. A certificate that states no usages allows all. */
export function mayIssueAndAnswer(certificate: X509Certificate): boolean {
  const [content] = der.fieldsOf(der.decode(certificate.raw));
  const usages = readExtensions(der.taggedOf(content, 3)).find(({ id }) => id === '2.5.29.15');
  const needed = 0b1000_0110;
  return certificate.ca && (!usages || ((der.bitsOf(der.decode(usages.value))[0] ?? 0) & needed) === needed);
}
