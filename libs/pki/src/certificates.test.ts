import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from '@jest/globals';
import { holder, inDays, lasting, newAuthority, newSigner, newUser } from './authority.fixture';
import { holderOf } from './index';

const authority = await newAuthority();

test('B.2.3 the holder is read back with its punctuation, and the organization cut to 64 characters', async () => {
  const name = { familyName: `O'Brien, "Jr." + CN=x\\`, organization: 'ñ'.repeat(63) + '🌴🌴' };
  expect(holderOf(await newUser(authority, { holder: { ...holder, ...name } }))).toEqual({
    username: 'bpqdnrp01',
    givenName: 'Niño Reyes',
    familyName: name.familyName,
    organization: 'ñ'.repeat(63) + '🌴',
  });
});

test('B.4.2 a certificate never outlives its issuer', async () => {
  const user = await newUser(authority, { validity: lasting(5000) });
  expect(user.validTo).toBe(authority.certificate.validTo);
  const tooLate = { notBefore: inDays(3001), notAfter: inDays(3002) };
  await expect(newUser(authority, { validity: tooLate })).rejects.toThrow("issuer's own certificate ends");
});

test('a date after 2049 keeps its century', () => {
  expect(new Date(authority.root.certificate.validTo).getTime()).toBe(inDays(12_000).getTime());
});

test.each(['', '00', '-1', 'XYZ', '80'.repeat(20)])('the serial "%s" is refused', async (serial) => {
  await expect(newUser(authority, { serial })).rejects.toThrow('not a certificate serial number');
});

test("nothing is signed with a key that is not the issuer's, or for a weak key", async () => {
  await expect(newUser({ ...authority, signer: await newSigner() })).rejects.toThrow('signing key');
  const { publicKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  await expect(newUser(authority, { publicKey })).rejects.toMatchObject({ code: 'weak-key' });
});
