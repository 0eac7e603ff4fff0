import { createHash, createPublicKey, type KeyObject, verify } from 'node:crypto';
import * as der from './der';
import { distinguishedName } from './distinguished-names';
import { keyInfo, requireAcceptedKey, signed, type Signer } from './keys';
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

/** The subject is a placeholder: a certificate's subject comes from the registry. */
export async function createSigningRequest(signer: Signer): Promise<string> {
  const content = der.sequence(
    der.integer(0),
    distinguishedName({ commonName: 'NRoSS signing request' }),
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
    return { publicKey, keyFingerprint: createHash('sha256').update(keyInfo(publicKey)).digest('hex') };
  } catch (error) {
    if (error instanceof UnreadableInput) throw error;
    throw new UnreadableInput('damaged', 'The certificate request is damaged, or is not a PKCS #10 request.');
  }
}

function toDer(input: string | Buffer): Buffer {
  if (input.length > MAX_LENGTH) {
    throw new UnreadableInput('damaged', 'This is too large to be a certificate request.');
  }
  // A sequence of 128 bytes or more, which no text begins like.
  if (typeof input !== 'string' && input[0] === 0x30 && (input[1] ?? 0) > 0x80) return input;
  const utf16 = typeof input !== 'string' && input[0] === 0xff && input[1] === 0xfe;
  const text = typeof input === 'string' ? input : input.toString(utf16 ? 'utf16le' : 'utf8');
  return Buffer.from((PEM.exec(text)?.[1] ?? text).trim(), 'base64');
}

function provenKey(request: der.Value): KeyObject {
  const [content, algorithm, signature] = der.fieldsOf(request);
  const [version, , key] = der.fieldsOf(content);
  if (!content || !key || der.bytesOf(version, 'INTEGER').some(Boolean)) throw new TypeError('Not PKCS #10.');
  // Node 20 aborts the whole process when asked about the point at infinity, a key of one byte.
  if (der.bitsOf(der.fieldsOf(key)[1]).length < 32) throw new TypeError('Not a key.');
  const stated = createPublicKey({ key: der.encode(key), format: 'der', type: 'spki' });
  requireAcceptedKey(stated);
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
  // One key has several encodings. Without a single form, a key used before could pass as new.
  return createPublicKey({ key: stated.export({ format: 'jwk' }), format: 'jwk' });
}
