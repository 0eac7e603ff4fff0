import { createHash, createPublicKey, sign, verify, type KeyObject } from 'node:crypto';
import { z } from 'zod';

export const exportFormat = { format: 'nross-audit', version: 1 } as const;

/** What the first entry is chained to. */
export const origin = '0'.repeat(64);

/** JSON with its keys in order and no spaces (RFC 8785), so that equal values have equal hashes. */
function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value)
    .filter(([, member]) => member !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}:${canonical(member)}`).join(',')}}`;
}

/** An entry's hash covers the hash before it, and so every entry before it. */
export function hashOf(entry: object, previous: string): string {
  return createHash('sha256').update(previous).update(canonical(entry)).digest('hex');
}

/** The audit service's signed word that the log had this hash at this entry. */
export const checkpoint = z.strictObject({
  position: z.int().min(0),
  hash: z.hash('sha256'),
  at: z.iso.datetime(),
  /** Only on the checkpoint that closes an export: the entry with which that export begins. */
  first: z.int().min(1).optional(),
  /** Ed25519, as base64 of the SubjectPublicKeyInfo. */
  publicKey: z.base64(),
  signature: z.base64(),
});
export type Checkpoint = z.output<typeof checkpoint>;

const signedPart = (claim: object) => Buffer.from(`nross-audit-checkpoint-1\n${canonical(claim)}`);

export function signCheckpoint(
  claim: Omit<Checkpoint, 'publicKey' | 'signature'>,
  key: KeyObject,
): Checkpoint {
  const publicKey = createPublicKey(key).export({ type: 'spki', format: 'der' }).toString('base64');
  return {
    ...claim,
    publicKey,
    signature: sign(null, signedPart({ ...claim, publicKey }), key).toString('base64'),
  };
}

export function isSigned({ signature, ...claim }: Checkpoint): boolean {
  const der = Buffer.from(claim.publicKey, 'base64');
  // Nothing but an Ed25519 key reaches the parser.
  if (!/^302a300506032b6570032100.{64}$/.test(der.toString('hex'))) return false;
  return verify(
    null,
    signedPart(claim),
    createPublicKey({ key: der, format: 'der', type: 'spki' }),
    Buffer.from(signature, 'base64'),
  );
}

export const keyFingerprintOf = ({ publicKey }: Checkpoint) =>
  createHash('sha256').update(Buffer.from(publicKey, 'base64')).digest('hex');
