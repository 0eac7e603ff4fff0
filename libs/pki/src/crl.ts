import * as der from './der';
import { extension } from './extensions';
import { identify, type Issuer } from './issuer';
import { signatureAlgorithm, signed } from './keys';
import { encodeSerial } from './serials';

/** B.4.5.3: a certificate is never suspended, so `certificateHold` is not here. */
const REASON_CODES = {
  unspecified: 0,
  keyCompromise: 1,
  affiliationChanged: 3,
  superseded: 4,
  cessationOfOperation: 5,
  privilegeWithdrawn: 9,
};

export type CrlReason = keyof typeof REASON_CODES;

export interface CrlEntry {
  serial: string;
  revokedAt: Date;
  reason: CrlReason;
}

/** RFC 5280 5.3.1: `unspecified` is said by leaving the reason out. */
export function reasonCode(reason: CrlReason): der.Value | undefined {
  return reason === 'unspecified' ? undefined : der.enumerated(REASON_CODES[reason]);
}

/** `entries` are those of `encodeCrlEntry`, joined. Each is encoded once, so a long list costs little more than its hash. */
export async function createCrl(
  issuer: Issuer,
  crl: { number: number | bigint; thisUpdate: Date; nextUpdate: Date; entries: Buffer },
): Promise<Buffer> {
  const { name, authorityKeyIdentifier } = identify(issuer);
  const content = der.sequence(
    der.integer(1),
    signatureAlgorithm(issuer.signer),
    name,
    der.time(crl.thisUpdate),
    der.time(crl.nextUpdate),
    // RFC 5280 5.1.2.6: an empty list is left out.
    crl.entries.length > 0 ? der.encodedSequence(crl.entries) : undefined,
    der.tagged(0, [der.sequence(authorityKeyIdentifier, extension('2.5.29.20', der.integer(crl.number)))]),
  );
  return signed(issuer.signer, content);
}

export function encodeCrlEntry({ serial, revokedAt, reason }: CrlEntry): Buffer {
  const code = reasonCode(reason);
  return der.encode(
    der.sequence(
      encodeSerial(serial),
      der.time(revokedAt),
      code && der.sequence(extension('2.5.29.21', code)),
    ),
  );
}
