import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { newAuthority, newSigner, newUser } from './authority.fixture';
import { signerOf, signMessage, UnreadableInput } from './index';

const [authority, key] = await Promise.all([newAuthority(), newSigner()]);
const message = Buffer.from('Bid ₱50,000,000\r\nfor Bangko Parañaque\n');
const certificate = await newUser(authority, { publicKey: key.publicKey });
const signature = await signMessage(message, key, [certificate, authority.certificate], new Date());

test('a damaged signature is refused with a cause, or still shows the same key', () => {
  let refused = 0;
  fc.assert(
    fc.property(
      fc.nat(signature.length - 1),
      fc.integer({ min: 1, max: 255 }),
      fc.nat(5),
      (at, flip, cut) => {
        const damaged = Buffer.from(signature);
        damaged[at] ^= flip;
        let signer;
        try {
          signer = signerOf(message, cut === 0 ? damaged.subarray(0, at) : damaged);
        } catch (error) {
          refused++;
          return error instanceof UnreadableInput;
        }
        return signer.publicKey.equals(certificate.publicKey);
      },
    ),
    { seed: 2026, numRuns: 1000 },
  );
  expect(refused).toBeGreaterThan(300);
});
