import { type KeyObject, verify } from 'node:crypto';
import * as der from './der';
import { distinguishedName } from './distinguished-names';
import { keyFingerprintOf, keyInfo, readKey, signed, type Signer } from './keys';
import { UnreadableInput } from './unreadable-input';

const MAX_LENGTH = 64 * 1024;
const PEM = /-----BEGIN (?:NEW )?CERTIFICATE REQUEST-----([^-]*)-----END /;

/** SHA-1 is still what Windows signs with by default. It only shows here that the sender holds the key. */
const DIGESTS: Record<string, string> = {
  '1.2.840.113549.1.1.5': 'sha1',
  '1.2.840.113549.1.1.11': 'sha256',
  '1.2.840.113549.1.1.12': 'sha384',
  '1.2.840.113549.1.1.13': 'sha512',
  '1.2.840.10045.4.1': 'sha1',
  '1.2.840.10045.4.3.2': 'sha256',
  '1.2.840.10045.4.3.3': 'sha384',
  '1.2.840.10045.4.3.4': 'sha512',
};

/** A user's request needs no name, since a certificate's subject comes from the registry. */
export async function createSigningRequest(
  signer: Signer,
  name: { commonName: string; organization?: string } = { commonName: 'NRoSS signing request' },
): Promise<string> {
  const content = der.sequence(
    der.integer(0),
    distinguishedName(name),
    der.decode(keyInfo(signer.publicKey)),
    der.tagged(0, []),
  );
  const lines = (await signed(signer, content)).toString('base64').replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN CERTIFICATE REQUEST-----\n${lines}-----END CERTIFICATE REQUEST-----\n`;
}

/** Takes PEM, DER or bare base64, and gives only the key: nothing else in a request is believed. */
export function readSigningRequest(input: string | Buffer): { publicKey: KeyObject; keyFingerprint: string } {
  try {
    const publicKey = provenKey(der.decode(toDer(input)));
    return { publicKey, keyFingerprint: keyFingerprintOf(publicKey) };
  } catch (error) {
    if (error instanceof UnreadableInput) throw error;
    throw new UnreadableInput('damaged', 'The certificate request is damaged, or is not a PKCS #10 request.');
  }
}

/** The name that an issuing CA asks for. Whoever holds the root decides to believe it. */
export function requestedName(input: Buffer): { commonName: string; organization: string } {
  readSigningRequest(input);
  const attributes = der
    .fieldsOf(der.fieldsOf(der.fieldsOf(der.decode(toDer(input)))[0])[1])
    .map((set) => der.fieldsOf(der.fieldsOf(set)[0]));
  const read = (type: string) => {
    const text = attributes.find(([id]) => der.oidOf(id) === type)?.[1]?.value;
    if (typeof text !== 'string')
      throw new UnreadableInput('unsupported', 'This is not the request of an issuing CA.');
    return Buffer.from(text, 'latin1').toString();
  };
  return { commonName: read('2.5.4.3'), organization: read('2.5.4.10') };
}

function toDer(input: string | Buffer): Buffer {
  if (input.length > MAX_LENGTH) {
    throw new UnreadableInput('damaged', 'This is too large to be a certificate request.');
  }
  const bytes = Buffer.from(input);
  // A file may hold a key or a certificate before the request.
  return der.unarmoured(Buffer.from(PEM.exec(bytes.toString('latin1'))?.[0] ?? bytes));
}

function provenKey(request: der.Value): KeyObject {
  const [content, algorithm, signature] = der.fieldsOf(request);
  const [version, , key] = der.fieldsOf(content);
  if (!content || der.bytesOf(version, 'INTEGER').some(Boolean)) throw new TypeError('Not PKCS #10.');
  const stated = readKey(key);
  const digest = DIGESTS[der.oidOf(der.fieldsOf(algorithm)[0])];
  if (!digest) {
    throw new UnreadableInput(
      'unsupported',
      'The certificate request is signed in an unsupported way. Use SHA-256 with RSA (PKCS #1 v1.5) or ECDSA.',
    );
  }
  if (!verify(digest, der.encode(content), stated, der.bitsOf(signature))) {
    throw new UnreadableInput('bad-signature', "The certificate request's signature does not match its key.");
  }
  return stated;
}
