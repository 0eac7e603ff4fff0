import { afterAll, expect, test } from '@jest/globals';
import { newAuthority, newUser } from './authority.fixture';
import { generateKey, keySigner, signerOf, signMessage } from './index';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());

const authority = await newAuthority();
const message = Buffer.from('Bid ₱50,000,000\r\nfor Bangko Parañaque\n');

async function signatory(kind) {
  const key = await generateKey(kind);
  const signer = keySigner(key);
  const certificate = await newUser(authority, { publicKey: signer.publicKey });
  const signature = await signMessage(message, signer, [certificate, authority.certificate], new Date());
  return { certificate, signature, key: key.export({ type: 'pkcs8', format: 'pem' }) };
}
const user = await signatory('p-256');
const byOpenSsl = (options) =>
  openssl.make(`cms -sign -binary -in message -signer certificate -inkey key -out made ${options}`, {
    message,
    ...user,
  });

test.each(['p-256', 'rsa-2048'])(
  'B.4.2 OpenSSL verifies our signature with a %s key, and so do we',
  async (kind) => {
    const { signature, certificate } = await signatory(kind);
    const verify = (content) =>
      openssl.run(
        'cms -verify -binary -inform DER -in signature -content content -CAfile root -purpose any',
        { signature, content, root: authority.root.certificate },
      ).ok;
    expect([verify(message), verify(Buffer.from('Bid more'))]).toEqual([true, false]);
    expect(signerOf(message, signature).fingerprint256).toBe(certificate.fingerprint256);
  },
);

test.each([
  '-outform DER',
  '-outform PEM',
  '-outform DER -noattr',
  '-outform DER -keyid',
  '-outform DER -md sha512',
  '-outform DER -cades',
])('a signature that OpenSSL made with %s is verified', (options) => {
  expect(signerOf(message, byOpenSsl(options)).fingerprint256).toBe(user.certificate.fingerprint256);
  expect(() => signerOf(Buffer.from('Bid more'), byOpenSsl(options))).toThrow('does not match this message');
});

test.each([
  ['-nodetach', 'holds a message of its own'],
  ['-nocerts', 'does not carry its signer’s certificate'],
  ['-md sha1', 'must use SHA-256'],
])('a signature made with %s is refused with its cause', (options, cause) => {
  expect(() => signerOf(message, byOpenSsl(`-outform DER ${options}`))).toThrow(cause);
});
