import { createHash, type KeyObject, X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import * as der from './der';
import { distinguishedName, fitName, type Holder, holderName } from './distinguished-names';
import {
  basicConstraints,
  extendedKeyUsage,
  hostNames,
  keyUsage,
  statusPointers,
  type StatusUrls,
  subjectKeyIdentifier,
} from './extensions';
import { identify, type Issuer } from './issuer';
import { keyInfo, requireAcceptedKey, signatureAlgorithm, signed, type Signer } from './keys';
import { nameConstraints } from './name-constraints';
import { encodeSerial, randomSerial } from './serials';

export interface Validity {
  notBefore: Date;
  notAfter: Date;
}

export interface AuthorityName {
  commonName: string;
  organization: string;
}

interface Subject {
  publicKey: KeyObject;
  validity: Validity;
}

interface Draft extends Subject {
  serial?: string;
  subject: der.Value;
  extensions: der.Value[];
}

export async function createRootCertificate(root: {
  name: AuthorityName;
  signer: Signer;
  validity: Validity;
  /** The only hosts that it is good for. Without them it is good for any. */
  hosts?: string[];
}): Promise<X509Certificate> {
  const subject = authorityName(root.name);
  return certify(root.signer, subject, {
    subject,
    publicKey: root.signer.publicKey,
    validity: root.validity,
    extensions: [
      basicConstraints({}),
      keyUsage('keyCertSign', 'cRLSign'),
      ...(root.hosts ? [nameConstraints(root.hosts)] : []),
    ],
  });
}

export async function createIssuingCertificate(
  root: Issuer,
  { name, publicKey, validity }: Subject & { name: AuthorityName },
): Promise<X509Certificate> {
  return issue(root, {
    subject: authorityName(name),
    publicKey,
    validity,
    // The issuing CA signs its own OCSP answers, which takes `digitalSignature`.
    extensions: [
      basicConstraints({ authoritiesBelow: 0 }),
      keyUsage('digitalSignature', 'keyCertSign', 'cRLSign'),
    ],
  });
}

export async function createServerCertificate(
  issuer: Issuer,
  { hosts, publicKey, validity, urls }: Subject & { hosts: string[]; urls: StatusUrls },
): Promise<X509Certificate> {
  if (hosts.length === 0) throw new RangeError('A server certificate needs at least one host.');
  // Verifiers would take an address in the common name for a host name, which a limited root does not permit.
  const name = hosts.find((host) => !isIP(host));
  return issue(issuer, {
    subject: distinguishedName(name ? { commonName: fitName(name) } : { organization: 'NRoSS Access' }),
    publicKey,
    validity,
    extensions: [
      basicConstraints(),
      keyUsage('digitalSignature'),
      extendedKeyUsage('serverAuth'),
      hostNames(hosts),
      ...statusPointers(urls),
    ],
  });
}

/** B.4.2: for authenticating a user and for signing, and no other use. */
export async function createUserCertificate(
  issuer: Issuer,
  {
    serial,
    holder,
    publicKey,
    validity,
    urls,
    permittedHost,
  }: Subject & { serial: string; holder: Holder; urls: StatusUrls; permittedHost?: string | undefined },
): Promise<X509Certificate> {
  return issue(issuer, {
    serial,
    subject: holderName(holder),
    publicKey,
    validity,
    extensions: [
      basicConstraints(),
      keyUsage('digitalSignature', 'nonRepudiation'),
      extendedKeyUsage('clientAuth', 'documentSigning'),
      // OpenSSL holds a common name with a dot to the root's limits, unless the certificate states a host name.
      ...(permittedHost && holder.username.includes('.') ? [hostNames([permittedHost])] : []),
      ...statusPointers(urls),
    ],
  });
}

export function fingerprintOf(certificate: X509Certificate): string {
  return createHash('sha256').update(certificate.raw).digest('hex');
}

function authorityName({ commonName, organization }: AuthorityName): der.Value {
  return distinguishedName({ commonName: fitName(commonName), organization: fitName(organization) });
}

function issue(issuer: Issuer, draft: Draft): Promise<X509Certificate> {
  const { name, authorityKeyIdentifier } = identify(issuer);
  const { notBefore, notAfter } = draft.validity;
  const issuerExpiry = new Date(issuer.certificate.validTo);
  if (issuerExpiry <= notBefore) {
    throw new RangeError(`The issuer's own certificate ends on ${issuerExpiry.toISOString()}.`);
  }
  return certify(issuer.signer, name, {
    ...draft,
    validity: { notBefore, notAfter: notAfter > issuerExpiry ? issuerExpiry : notAfter },
    extensions: [...draft.extensions, authorityKeyIdentifier],
  });
}

async function certify(signer: Signer, issuerName: der.Value, draft: Draft): Promise<X509Certificate> {
  const { serial = randomSerial(), subject, publicKey, validity, extensions } = draft;
  requireAcceptedKey(publicKey);
  if (validity.notAfter <= validity.notBefore)
    throw new RangeError('A certificate must end after it begins.');
  const content = der.sequence(
    der.tagged(0, [der.integer(2)]),
    encodeSerial(serial),
    signatureAlgorithm(signer),
    issuerName,
    der.sequence(der.time(validity.notBefore), der.time(validity.notAfter)),
    subject,
    der.decode(keyInfo(publicKey)),
    der.tagged(3, [der.sequence(...extensions, subjectKeyIdentifier(publicKey))]),
  );
  return new X509Certificate(await signed(signer, content));
}
