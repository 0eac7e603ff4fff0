import { createHash, verify, X509Certificate } from 'node:crypto';
import * as der from './der';
import { readExtensions, SUBJECT_KEY_IDENTIFIER } from './extensions';
import { signatureAlgorithm, type Signer } from './keys';
import { readCertificate } from './outside-certificates';
import { UnreadableInput } from './unreadable-input';

const SIGNED_DATA = '1.2.840.113549.1.7.2';
const DATA = '1.2.840.113549.1.7.1';
const CONTENT_TYPE = '1.2.840.113549.1.9.3';
const MESSAGE_DIGEST = '1.2.840.113549.1.9.4';
const SIGNING_TIME = '1.2.840.113549.1.9.5';
const SHA_256 = '2.16.840.1.101.3.4.2.1';
const DIGESTS: Record<string, string> = {
  [SHA_256]: 'sha256',
  '2.16.840.1.101.3.4.2.2': 'sha384',
  '2.16.840.1.101.3.4.2.3': 'sha512',
};

/** A detached CMS signature (RFC 5652), as DER. `certificates` begins with the signer's. */
export async function signMessage(
  message: Buffer,
  signer: Signer,
  certificates: [X509Certificate, ...X509Certificate[]],
  now: Date,
): Promise<Buffer> {
  const attribute = (type: string, value: der.Value) => der.sequence(der.oid(type), der.set(value));
  const attributes = der.sorted([
    attribute(CONTENT_TYPE, der.oid(DATA)),
    attribute(SIGNING_TIME, der.time(now)),
    attribute(MESSAGE_DIGEST, der.octets(createHash('sha256').update(message).digest())),
  ]);
  const digestAlgorithm = der.sequence(der.oid(SHA_256));
  const signerInfo = der.sequence(
    der.integer(1),
    issuerAndSerial(der.decode(certificates[0].raw)),
    digestAlgorithm,
    der.tagged(0, attributes),
    signatureAlgorithm(signer),
    der.octets(await signer.sign(der.encode(der.set(...attributes)))),
  );
  const signedData = der.sequence(
    der.integer(1),
    der.set(digestAlgorithm),
    der.sequence(der.oid(DATA)),
    der.tagged(0, der.sorted(certificates.map(({ raw }) => der.decode(raw)))),
    der.set(signerInfo),
  );
  return der.encode(der.sequence(der.oid(SIGNED_DATA), der.tagged(0, [signedData])));
}

/** The certificate whose key signed the message. Whether that certificate is to be trusted is the caller's to judge. */
export function signerOf(message: Buffer, signature: Buffer): X509Certificate {
  try {
    return check(message, der.decode(der.unarmoured(signature)));
  } catch (error) {
    if (error instanceof UnreadableInput) throw error;
    throw new UnreadableInput('damaged', 'The signature is damaged, or is not a CMS signature.');
  }
}

function check(message: Buffer, envelope: der.Value): X509Certificate {
  if (der.oidOf(der.fieldsOf(envelope)[0]) !== SIGNED_DATA) throw new TypeError('Not signed data.');
  const signedData = der.taggedOf(envelope, 0);
  const [, , content, signers] = der.untaggedOf(signedData);
  const [signerInfo, ...others] = der.fieldsOf(signers);
  if (der.fieldsOf(content).length > 1)
    throw new UnreadableInput(
      'unsupported',
      'The signature holds a message of its own. Send a detached one.',
    );
  if (others.length > 0) throw new UnreadableInput('unsupported', 'The signature has more than one signer.');

  const [, identifier, digestAlgorithm, ...rest] = der.fieldsOf(signerInfo);
  const digest = DIGESTS[der.oidOf(der.fieldsOf(digestAlgorithm)[0])];
  if (!digest)
    throw new UnreadableInput('unsupported', 'The signature must use SHA-256, SHA-384 or SHA-512.');
  const own = der
    .implicitOf(der.fieldsOf(signedData), 0)
    ?.find((candidate) => identifier && isNamedBy(identifier, candidate));
  if (!own)
    throw new UnreadableInput('unsupported', 'The signature does not carry its signer’s certificate.');
  const certificate = readCertificate(der.encode(own));

  const attributes = der.implicitOf(rest, 0);
  const valueOf = (type: string) =>
    der.fieldsOf(der.fieldsOf(attributes?.find((one) => der.oidOf(der.fieldsOf(one)[0]) === type))[1])[0];
  if (attributes && der.oidOf(valueOf(CONTENT_TYPE)) !== DATA)
    throw new TypeError('Not a signature over plain data.');
  const digestHolds =
    !attributes ||
    der.bytesOf(valueOf(MESSAGE_DIGEST), 'OCTETSTRING').equals(createHash(digest).update(message).digest());
  const signed = attributes ? der.encode(der.set(...attributes)) : message;
  if (
    digestHolds &&
    verify(digest, signed, certificate.publicKey, der.bytesOf(rest[attributes ? 2 : 1], 'OCTETSTRING'))
  )
    return certificate;
  throw new UnreadableInput('bad-signature', 'The signature does not match this message.');
}

function issuerAndSerial(certificate: der.Value): der.Value {
  const [serial, , issuer] = der.untaggedOf(der.fieldsOf(certificate)[0]);
  return der.sequence(issuer, serial);
}

/** A signer is named by issuer and serial, or by key identifier. */
function isNamedBy(identifier: der.Value, certificate: der.Value): boolean {
  if (typeof identifier.value !== 'string')
    return der.encode(identifier).equals(der.encode(issuerAndSerial(certificate)));
  const stated = readExtensions(der.taggedOf(der.fieldsOf(certificate)[0], 3)).find(
    ({ id }) => id === SUBJECT_KEY_IDENTIFIER,
  );
  return (
    stated !== undefined &&
    der.bytesOf(der.decode(stated.value), 'OCTETSTRING').toString('latin1') === identifier.value
  );
}
