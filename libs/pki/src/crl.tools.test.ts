import type { X509Certificate } from 'node:crypto';
import { afterAll, expect, test } from '@jest/globals';
import { inDays, newAuthority, newUser } from './authority.fixture';
import { createCrl, type CrlEntry, encodeCrlEntry } from './index';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());
const authority = await newAuthority('rsa-2048');

const crlOf = (entries: CrlEntry[]) =>
  createCrl(authority, {
    number: 128,
    thisUpdate: inDays(-0.5),
    nextUpdate: inDays(1),
    entries: Buffer.concat(entries.map(encodeCrlEntry)),
  });
const show = (crl: Buffer) => openssl.run('crl -inform DER -in crl -noout -text', { crl }).output;
const verify = (leaf: X509Certificate, crl: Buffer) =>
  openssl.run('verify -x509_strict -crl_check -CAfile root -untrusted ca -CRLfile crl leaf', {
    root: authority.root.certificate,
    ca: authority.certificate,
    crl: openssl.make('crl -inform DER -in crl -out made', { crl }),
    leaf,
  }).output;

test('an empty CRL carries its number and lets a certificate pass', async () => {
  const crl = await crlOf([]);
  expect(show(crl)).toMatch(/CRL Number:\s+128\s+No Revoked Certificates/);
  expect(verify(await newUser(authority), crl)).toBe('leaf: OK\n');
});

test.each([
  ['80A1B2C3D4E5F607', '80A1B2C3D4E5F607'],
  ['0000B2C3D4E5F607', 'B2C3D4E5F607'],
  ['000AB2C3D4E5F607', '0AB2C3D4E5F607'],
  ['F1A1B2C3D4E5F607', 'F1A1B2C3D4E5F607'],
])('B.4.5.2 OpenSSL sees that serial %s is revoked, and no other', async (serial, spelled) => {
  const user = await newUser(authority, { serial });
  const crl = await crlOf([{ serial, revokedAt: inDays(-0.6), reason: 'keyCompromise' }]);
  expect(user.serialNumber).toBe(spelled);
  expect(show(crl)).toContain(`Serial Number: ${spelled}\n`);
  expect(verify(user, crl)).toContain('certificate revoked');
  expect(verify(await newUser(authority), crl)).toBe('leaf: OK\n');
});

test.each([
  ['unspecified', undefined],
  ['keyCompromise', 'Key Compromise'],
  ['affiliationChanged', 'Affiliation Changed'],
  ['superseded', 'Superseded'],
  ['cessationOfOperation', 'Cessation Of Operation'],
  ['privilegeWithdrawn', 'Privilege Withdrawn'],
] as const)('OpenSSL reads the reason %s as %s', async (reason, shown) => {
  const text = show(await crlOf([{ serial: '01', revokedAt: inDays(-1), reason }]));
  expect(text).toContain('Serial Number: 01');
  expect(/Reason Code:\s+(.+)/.exec(text)?.[1]).toBe(shown);
});
