import type { KeyKind } from '@nross/pki';
import { TokenError } from '../token-error';
import { ck } from './constants';
import type { Cryptoki } from './cryptoki';
import type { Slot } from './library';

const rsa = { makes: ck.CKM_RSA_PKCS_KEY_PAIR_GEN, signs: ck.CKM_RSA_PKCS };

/** In the order of our preference, which is that of a token's speed. */
export const keyKinds: Record<KeyKind, { makes: number; signs: number; bits: number }> = {
  'p-256': { makes: ck.CKM_EC_KEY_PAIR_GEN, signs: ck.CKM_ECDSA, bits: 256 },
  'rsa-2048': { ...rsa, bits: 2048 },
  'rsa-3072': { ...rsa, bits: 3072 },
};

/** The kind that is `wanted`, or else the first that the token can both make and sign with. */
export async function chooseKeyKind(
  api: Cryptoki,
  slot: Slot,
  wanted: KeyKind | undefined,
): Promise<KeyKind> {
  const mechanisms = await api.listFrom('C_GetMechanismList', slot.handle);
  const offered: KeyKind[] = [];
  for (const [kind, { makes, signs, bits }] of Object.entries(keyKinds)) {
    if (!mechanisms.includes(makes) || !mechanisms.includes(signs)) continue;
    const { leastBits, mostBits } = await api.mechanismInfo(slot.handle, makes);
    // Some libraries state no sizes.
    if (!mostBits || (leastBits <= bits && bits <= mostBits)) offered.push(kind as KeyKind);
  }
  const kind = offered.find((one) => one === (wanted ?? one));
  if (kind) return kind;
  throw new TokenError(
    'token-unsupported',
    offered.length > 0
      ? `E-token ${slot.serial} cannot make a key of the kind ${String(wanted)}. It can make ${offered.join(' or ')}.`
      : `E-token ${slot.serial} can make neither a P-256 key nor an RSA key of 2048 or 3072 bits. Use another model.`,
  );
}
