import { afterAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { inDays, newAuthority, newUser } from './authority.fixture';
import * as der from './der';
import { extension } from './extensions';
import { type CertificateStatus, OcspResponder } from './index';
import { NONCE } from './ocsp-requests';
import { OpenSsl } from './openssl.fixture';

const openssl = new OpenSsl();
afterAll(() => openssl.remove());
const authority = await newAuthority();

const MALFORMED = '30030a0101';
const UNAUTHORIZED = '30030a0106';
const revokedAt = new Date('2025-03-04T05:06:07.890Z');
const registry: Record<string, CertificateStatus> = { '0A': { status: 'good' } };

const ask = (options: string, issuer = authority) =>
  openssl.make(`ocsp -issuer ca ${options} -reqout made`, { ca: issuer.certificate });
const statusOf = async (serial) => registry[serial] ?? { status: 'unknown' };
const answer = async (request: Buffer, issuer = authority) =>
  (await new OcspResponder([issuer], statusOf).answer(request, inDays(0))).der;
const judge = (response: Buffer, options: string, files = {}, { certificate, root } = authority) =>
  openssl.run(`ocsp -respin response -CAfile root ${options}`, {
    ...files,
    response,
    ca: certificate,
    root: root.certificate,
  }).output;

function askWith(...extensions: der.Value[]): Buffer {
  const request = der.decode(ask('-serial 10 -no_nonce'));
  der.fieldsOf(der.fieldsOf(request)[0]).push(der.tagged(2, [der.sequenceOf(extensions)]));
  return der.encode(request);
}
const nonceOf = (length: number) => extension(NONCE, der.octets(Buffer.alloc(length, 7)));

test.each([
  ['p-256', '-sha1'],
  ['rsa-2048', '-sha256'],
] as const)('OpenSSL verifies the answers of a %s authority asked with %s', async (kind, digest) => {
  const issuer = await newAuthority(kind);
  const questions = `${digest} -serial 10 -serial 11 -serial -10 -no_nonce`;
  const text = judge(await answer(ask(questions, issuer), issuer), `-issuer ca ${questions}`, {}, issuer);
  expect(text).toContain('Response verify OK');
  expect(text.match(/^-?\d+: \w+/gm)).toEqual(['10: good', '11: unknown', '-10: unknown']);
});

test.each(['80A1B2C3D4E5F607', '00A1B2C3D4E5F607', '000AB2C3D4E5F607', 'F1A1B2C3D4E5F607'])(
  'B.4.5.2 OpenSSL learns when and why serial %s was revoked',
  async (serial) => {
    const leaf = await newUser(authority, { serial });
    registry[leaf.serialNumber] = { status: 'revoked', revokedAt, reason: 'superseded' };
    const text = judge(await answer(ask(`-serial 0x${serial}`)), '-issuer ca -cert leaf -no_nonce', { leaf });
    expect(text).toContain('Response verify OK');
    expect(text).toMatch(/leaf: revoked[^]+Reason: superseded\s+Revocation Time: Mar {2}4 05:06:07 2025 GMT/);
  },
);

test('each answer carries the nonce of its own request, or none', async () => {
  const [request, other] = [ask('-serial 10'), ask('-serial 10')];
  expect(judge(await answer(request), '-reqin request', { request })).toBe('Response verify OK\n');
  expect(judge(await answer(other), '-reqin request', { request })).toContain('Nonce Verify error');
  const bare = judge(await answer(ask('-serial 10 -no_nonce')), '-resp_text');
  expect(bare).toContain('Cert Status: good');
  expect(bare).not.toContain('Nonce');
});

test.each([1, 32, 128])('a nonce of %i bytes is echoed', async (length) => {
  const request = askWith(nonceOf(length));
  expect(judge(await answer(request), '-reqin request', { request })).toBe('Response verify OK\n');
});

test('an unknown extension is ignored unless it is critical', async () => {
  const unknown = (critical: boolean) => askWith(extension('1.2.3.4', der.nothing(), { critical }));
  expect(judge(await answer(unknown(false)), '-resp_text')).toContain('Cert Status: good');
  expect((await answer(unknown(true))).toString('hex')).toBe(MALFORMED);
});

test.each([
  ['no bytes', Buffer.alloc(0)],
  ['text', Buffer.from('hello')],
  ['no question', der.encode(der.sequence(der.sequence(der.sequence())))],
  ['33 questions', ask(Array(33).fill('-serial 10').join(' '))],
  ['an empty nonce', askWith(nonceOf(0))],
  ['a nonce of 129 bytes', askWith(nonceOf(129))],
])('a request with %s is answered malformedRequest', async (_, request) => {
  expect((await answer(request)).toString('hex')).toBe(MALFORMED);
});

test('a question about another authority of the same name is answered unauthorized', async () => {
  expect((await answer(ask('-serial 10', await newAuthority()))).toString('hex')).toBe(UNAUTHORIZED);
});

test('nothing is signed when the registry cannot be read', async () => {
  const statusOf = () => Promise.reject(new Error('database down'));
  await expect(new OcspResponder([authority], statusOf).answer(ask('-serial 10'), inDays(0))).rejects.toThrow(
    'database down',
  );
});

test('a request with any byte changed still gets an OCSP response', async () => {
  const request = ask('-serial 10');
  await fc.assert(
    fc.asyncProperty(fc.nat(request.length - 1), fc.nat(255), async (position, byte) => {
      const response = await answer(Buffer.from(request).fill(byte, position, position + 1));
      expect(response.toString('hex')).toMatch(
        new RegExp(`^(${MALFORMED}$|${UNAUTHORIZED}$|3082....0a0100)`),
      );
    }),
    { seed: 6960, numRuns: 400 },
  );
});

test('an answer is signed once a minute, unless the status changes or a nonce is asked for', async () => {
  let [status, signatures] = [{ status: 'good' }, 0];
  const signer = { ...authority.signer, sign: (data) => (signatures++, authority.signer.sign(data)) };
  const responder = new OcspResponder([{ ...authority, signer }], async () => status);
  const minute = new Date().setUTCSeconds(0, 0);
  const at = (seconds) => new Date(minute + seconds * 1000);
  const [plain, withNonce] = [ask('-serial 10 -no_nonce'), ask('-serial 10')];

  expect(await responder.answer(plain, at(5))).toEqual(await responder.answer(plain, at(20)));
  expect(signatures).toBe(1);
  status = { status: 'revoked', revokedAt: at(25), reason: 'keyCompromise' };
  const { der: revoked, thisUpdate } = await responder.answer(plain, at(30));
  expect(judge(revoked, '-issuer ca -serial 10 -no_nonce')).toContain('10: revoked');
  expect(thisUpdate).toEqual(at(25));

  await responder.answer(plain, at(61));
  for (const seconds of [62, 62]) await responder.answer(withNonce, at(seconds));
  expect(signatures).toBe(5);
});
