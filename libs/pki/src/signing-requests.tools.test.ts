import { createPublicKey } from 'node:crypto';
import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { newSigner } from './authority.fixture';
import * as der from './der';
import { createSigningRequest, readSigningRequest, UnreadableInput } from './index';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());

const newKey = (options: string) => openssl.make(`genpkey -algorithm ${options} -out made`);
const requestFor = (key: Buffer, digest = '-sha256') =>
  openssl.make(`req -new -key key ${digest} -subj /CN=anyone -out made`, { key }).toString();

const key = newKey('EC -pkeyopt ec_paramgen_curve:P-256');
const pem = requestFor(key);
const binary = openssl.make('req -in csr -outform DER -out made', { csr: pem });

function outcome(input: string | Buffer): string {
  try {
    return readSigningRequest(input).keyFingerprint;
  } catch (error) {
    if (error instanceof UnreadableInput) return error.code;
    throw error;
  }
}

test.each(['p-256', 'rsa-2048'] as const)('OpenSSL verifies our request for a %s key', async (kind) => {
  const csr = await createSigningRequest(await newSigner(kind));
  expect(openssl.run('req -in csr -verify -noout', { csr }).output).toContain('verify OK');
});

test.each([
  ['as PEM', pem],
  ['labelled NEW CERTIFICATE REQUEST', pem.replaceAll('CERTIFICATE', 'NEW CERTIFICATE')],
  ['with CRLF', pem.replaceAll('\n', '\r\n')],
  ['without a final newline', pem.trim()],
  ['with a byte-order mark and text before it', Buffer.from(`\ufeffMy request:\n${pem}`)],
  ['as UTF-16', Buffer.from(`\ufeff${pem}`, 'utf16le')],
  ['as DER', binary],
  ['as bare base64', binary.toString('base64')],
  ['signed with SHA-1', requestFor(key, '-sha1')],
  ['signed with SHA-512', requestFor(key, '-sha512')],
])('a request %s gives its key', (_, input) => {
  expect(readSigningRequest(input).publicKey.equals(createPublicKey(key))).toBe(true);
});

test('a key has one fingerprint however it is encoded, and another key has another', () => {
  const compressed = openssl.make('ec -in key -conv_form compressed -out made', { key });
  expect(outcome(pem)).toMatch(/^[0-9a-f]{64}$/);
  expect(outcome(requestFor(compressed))).toBe(outcome(pem));
  expect(outcome(requestFor(newKey('RSA')))).toMatch(new RegExp(`^(?!${outcome(pem)})[0-9a-f]{64}$`));
});

test.each([
  ['RSA -pkeyopt rsa_keygen_bits:2047', 'weak-key'],
  ['RSA -pkeyopt rsa_keygen_pubexp:3', 'weak-key'],
  ['EC -pkeyopt ec_paramgen_curve:secp256k1', 'unsupported'],
])('a request for a key made with "%s" is refused as %s', (options, cause) => {
  expect(outcome(requestFor(newKey(options)))).toBe(cause);
});

test('a request altered after signing is refused for its signature', () => {
  expect(outcome(Buffer.from(binary.toString('latin1').replace('anyone', 'nobody'), 'latin1'))).toBe(
    'bad-signature',
  );
});

test('an empty, cut-off, oversized or wrong file is refused as damaged', () => {
  const certificate = openssl.make('req -x509 -key key -subj /CN=anyone -outform DER -out made', { key });
  for (const input of ['', pem.slice(0, 200), binary.subarray(0, -1), pem.padEnd(70_000), key, certificate]) {
    expect(outcome(input)).toBe('damaged');
  }
});

test('a request whose key is the point at infinity is refused, and the process lives', () => {
  const request = der.decode(binary);
  const [, , keyInfo] = der.fieldsOf(der.fieldsOf(request)[0]);
  der.fieldsOf(keyInfo)[1] = der.bits(Buffer.of(0));
  expect(outcome(der.encode(request))).toBe('damaged');
});

test('a request with any byte changed is refused with a cause, or still gives the same key', () => {
  const expected = ['damaged', 'bad-signature', 'unsupported', outcome(binary)];
  fc.assert(
    fc.property(fc.nat(binary.length - 1), fc.nat(255), (position, byte) => {
      expect(expected).toContain(outcome(Buffer.from(binary).fill(byte, position, position + 1)));
    }),
    { seed: 2986, numRuns: 1000 },
  );
});
