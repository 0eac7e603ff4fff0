import { createHash, createPublicKey, generateKeyPair, type KeyObject, sign } from 'node:crypto';
import { promisify } from 'node:util';
import * as der from './der';
import { UnreadableInput } from './unreadable-input';

export type KeyKind = 'rsa-2048' | 'rsa-3072' | 'p-256';

/** A private key, wherever it is kept. */
export interface Signer {
  readonly publicKey: KeyObject;
  /** Hashes with SHA-256, then signs: PKCS #1 v1.5 for RSA, DER-encoded ECDSA for P-256. */
  sign(data: Buffer): Promise<Buffer>;
}

export function keySigner(privateKey: KeyObject): Signer {
  return {
    publicKey: createPublicKey(privateKey),
    sign: (data) => promisify(sign)('sha256', data, privateKey),
  };
}

export async function generateKey(kind: KeyKind): Promise<KeyObject> {
  const generate = promisify(generateKeyPair);
  const pair = await (kind === 'p-256'
    ? generate('ec', { namedCurve: 'P-256' })
    : generate('rsa', { modulusLength: kind === 'rsa-2048' ? 2048 : 3072 }));
  return pair.privateKey;
}

export function requireAcceptedKey({ asymmetricKeyType, asymmetricKeyDetails }: KeyObject): void {
  const { namedCurve, modulusLength = 0, publicExponent = 0n } = asymmetricKeyDetails ?? {};
  const remedy = 'Use RSA of 2048 bits or more, or P-256.';
  if (namedCurve === 'prime256v1') return;
  if (asymmetricKeyType !== 'rsa') {
    const kind = namedCurve ?? asymmetricKeyType ?? 'unknown';
    throw new UnreadableInput('unsupported', `The key is of an unsupported kind (${kind}). ${remedy}`);
  }
  if (modulusLength < 2048) {
    throw new UnreadableInput('weak-key', `The key is too weak: it has ${modulusLength} bits. ${remedy}`);
  }
  if (publicExponent < 65537n) {
    throw new UnreadableInput('weak-key', 'The key is too weak: its public exponent is below 65537.');
  }
}

/** Reads a public key from outside, and refuses one that we would not certify. */
export function readKey(info: der.Value | undefined): KeyObject {
  // Node 20 aborts the whole process when asked about the point at infinity, a key of one byte.
  if (!info || der.bitsOf(der.fieldsOf(info)[1]).length < 32) throw new TypeError('Not a key.');
  const key = createPublicKey({ key: der.encode(info), format: 'der', type: 'spki' });
  requireAcceptedKey(key);
  return canonical(key);
}

/** One key has several encodings. Without a single form, a key used before could pass as new. */
const canonical = (key: KeyObject) => createPublicKey({ key: key.export({ format: 'jwk' }), format: 'jwk' });

export const keyFingerprintOf = (key: KeyObject) =>
  createHash('sha256')
    .update(keyInfo(canonical(key)))
    .digest('hex');

/** PKCS#11 gives an ECDSA signature as its two numbers side by side. */
export function encodeEcdsa(raw: Buffer): Buffer {
  const halves = [raw.subarray(0, raw.length / 2), raw.subarray(raw.length / 2)];
  return der.encode(der.sequenceOf(halves.map((half) => der.integer(BigInt(`0x${half.toString('hex')}`)))));
}

export const keyInfo = (publicKey: KeyObject) => publicKey.export({ type: 'spki', format: 'der' });

/** The hash of the key's own bits, by which OCSP and key identifiers name it. */
export function keyHash(publicKey: KeyObject, algorithm = 'sha1'): Buffer {
  const [, key] = der.fieldsOf(der.decode(keyInfo(publicKey)));
  return createHash(algorithm).update(der.bitsOf(key)).digest();
}

export function signatureAlgorithm({ publicKey }: Signer): der.Value {
  requireAcceptedKey(publicKey);
  return publicKey.asymmetricKeyType === 'rsa'
    ? der.sequence(der.oid('1.2.840.113549.1.1.11'), der.nothing())
    : der.sequence(der.oid('1.2.840.10045.4.3.2'));
}

/** The envelope that certificates, requests, CRLs and OCSP answers share. */
export async function signed(signer: Signer, content: der.Value, trailer?: der.Value): Promise<Buffer> {
  const signature = await signer.sign(der.encode(content));
  return der.encode(der.sequence(content, signatureAlgorithm(signer), der.bits(signature), trailer));
}
