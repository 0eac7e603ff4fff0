import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { readFileSync } from 'node:fs';
import { paperworkOf, revocation, traders } from '../support/paperwork';
import { onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';
import { Workbench } from '../support/workbench';

// Tools that we did not write judge what the running product makes.
const bench = new Workbench();
let office, bank, trader, pki, gateway;
useSharedOffice((shared) => (office = shared));
const { ask, complete, userOf } = paperworkOf(() => office);

const bid = Buffer.from('Bid ₱50,000,000\r\n');
const verifyByApi = (message = bid, signature = bench.read('bid.p7s')) =>
  ask(api.verifySignature, { message: message.toString('base64'), signature: signature.toString('base64') });

beforeAll(async () => {
  ({ pki, gateway } = await office.stage.folder.readEndpoints());
  bank = await onboardBank(office, traders('Niño'));
  [trader] = bank.users;
  await office.seatOf(trader);
  const { pem, chain } = await ask(api.getCertificate, { serial: (await userOf(trader)).certificate.serial });
  bench.write({
    'user.crt': pem,
    'issuer.crt': chain[0],
    'root.crt': chain[1],
    'chain.crt': chain.join(''),
    bid,
  });
  const { tokenSerial, tokenPassword } = await office.people.find(trader.username);
  bench.must(`nross token sign ${tokenSerial} bid --out bid.p7s --tokens`, {
    more: [office.stage.folder.file('tokens')],
    secrets: [tokenPassword],
  });
});
afterAll(() => bench.remove());

async function verdicts() {
  await bench.download('ca.crl', `${pki}/ca.crl`);
  bench.write({ 'crl.pem': bench.must('openssl crl -inform DER -in ca.crl') });
  bench.write({ 'trust.pem': Buffer.concat([bench.read('chain.crt'), bench.read('crl.pem')]) });
  const says = (command, pattern) => pattern.exec(bench.run(command).output)?.[0];
  return {
    verify: says(
      'openssl verify -x509_strict -crl_check -CAfile trust.pem user.crt',
      /: OK|certificate revoked/,
    ),
    ocsp: says(
      `openssl ocsp -issuer issuer.crt -cert user.crt -CAfile root.crt -url ${pki}/ocsp -respout answer.der`,
      /user.crt: \w+(?=[^]*Response verify OK)/,
    ),
    cms: says(
      'openssl cms -verify -binary -inform DER -in bid.p7s -content bid -CAfile trust.pem -crl_check -purpose any',
      /Verification successful|certificate revoked/,
    ),
    certtool: says(
      'certtool --verify --load-ca-certificate chain.crt --load-crl crl.pem --infile user.crt',
      /(?<=Chain verification output: ).*/,
    ).match(/is trusted|revoked/)[0],
  };
}

test('OpenSSL and GnuTLS accept a live certificate, its status and its signature', async () => {
  expect(await verdicts()).toEqual({
    verify: ': OK',
    ocsp: 'user.crt: good',
    cms: 'Verification successful',
    certtool: 'is trusted',
  });
});

test('B.4.2 the API says who signed a message, and that the certificate is good', async () => {
  expect(await verifyByApi()).toMatchObject({
    signer: { name: 'Niño Lacsamana', username: trader.username },
    good: true,
    problem: null,
  });
  expect(await refusalOf(verifyByApi(Buffer.from('Bid more')))).toMatchObject({
    code: 'signature-refused',
    detail: expect.stringMatching(/does not match/),
  });
});

test('B.4.2 a signature by a certificate that only copies the name and serial of ours is refused', async () => {
  const { serial } = (await userOf(trader)).certificate;
  bench.must(
    `openssl req -x509 -newkey rsa:2048 -nodes -keyout copy.key -out copy.crt -set_serial 0x${serial} -subj /CN=${trader.username}`,
  );
  bench.must('openssl cms -sign -binary -in bid -signer copy.crt -inkey copy.key -outform DER -out copy.p7s');
  expect((await refusalOf(verifyByApi(bid, bench.read('copy.p7s')))).detail).toMatch(/not in BTr’s registry/);
});

test('OCSP answers a GET however clients and proxies spell it, with its own nonce or none', async () => {
  const nonceIn = (option, file) =>
    /OCSP Nonce:\s+(\w+)/.exec(bench.run(`openssl ocsp ${option} ${file} -text -noverify`).output)?.[1];
  const spellings = [
    encodeURIComponent,
    (text) => text,
    (text) => `/${text}`,
    (text) => text.replaceAll('+', '%20').replace(/=+$/, ''),
  ];
  for (const [index, spell] of spellings.entries()) {
    bench.must(
      `openssl ocsp ${index % 2 ? '-sha256' : '-sha1'} -issuer issuer.crt -cert user.crt -reqout ask.der${index === 0 ? ' -no_nonce' : ''}`,
    );
    await bench.download('got.der', `${pki}/ocsp/${spell(bench.read('ask.der').toString('base64'))}`);
    expect(bench.run('openssl ocsp -respin got.der -CAfile root.crt -resp_text -no_nonce').output).toMatch(
      /Cert Status: good[^]*Response verify OK/,
    );
    expect(nonceIn('-respin', 'got.der')).toBe(nonceIn('-reqin', 'ask.der'));
    expect(nonceIn('-respin', 'got.der') === undefined).toBe(index === 0);
  }
  await bench.download('got.der', `${pki}/ocsp/not-a-request`);
  expect(bench.run('openssl ocsp -respin got.der').output).toMatch(/malformedrequest/i);
});

test('RFC 9919 a GET’s answer may be cached, but is never served again without asking', async () => {
  bench.must('openssl ocsp -issuer issuer.crt -cert user.crt -no_nonce -reqout ask.der');
  const { headers } = await fetch(
    `${pki}/ocsp/${encodeURIComponent(bench.read('ask.der').toString('base64'))}`,
    { headers: { connection: 'close' } },
  );
  expect(headers.get('content-type')).toBe('application/ocsp-response');
  expect(headers.get('cache-control')).toBe('max-age=0, public, no-transform, must-revalidate');
  expect(headers.get('etag')).toMatch(/^"[0-9a-f]{64}"$/);
  expect(Date.parse(headers.get('expires'))).toBeGreaterThan(Date.parse(headers.get('last-modified')));
});

test('B.4.5.2.5 OpenSSL, GnuTLS and the API all see a revocation at once', async () => {
  await complete(bank, revocation('resigned', trader));
  expect(await verdicts()).toEqual({
    verify: 'certificate revoked',
    ocsp: 'user.crt: revoked',
    cms: 'certificate revoked',
    certtool: 'revoked',
  });
  expect(await verifyByApi()).toMatchObject({
    signer: { username: trader.username },
    good: false,
    problem: { code: 'token-revoked' },
  });
});

test('pkilint finds no error or warning in our certificates, CRL and OCSP answer, though it does in another’s', () => {
  bench.write({
    'gateway.crt': /-----BEGIN[^]*?END CERTIFICATE-----/.exec(
      bench.run(`openssl s_client -connect ${new URL(gateway).host}`).output,
    )[0],
  });
  expect(readFileSync(office.stage.folder.file('keys', 'authority', 'root.crt'))).toEqual(
    bench.read('root.crt'),
  );
  const certificates = ['root', 'issuer', 'user', 'gateway'].map((name) =>
    bench.lint('certificate', `${name}.crt`),
  );
  expect(
    [...certificates, bench.lint('crl', 'ca.crl'), bench.lint('ocsp', 'answer.der')].filter(Boolean),
  ).toEqual([]);
  expect(bench.lint('certificate', 'copy.crt')).toMatch(/ERROR|WARNING/);
});

test('the gateway’s certificate leads to the root that both ports serve, and OCSP calls it good, as Firefox demands', async () => {
  await bench.download('served.crt', `${pki}/root.crt`);
  expect(bench.read('served.crt')).toEqual(bench.read('root.crt'));
  expect(bench.must(`curl --silent --fail --noproxy * --cacert served.crt ${gateway}/root.crt`)).toBe(
    String(bench.read('root.crt')),
  );
  const shown = bench.must(
    `openssl s_client -verify_return_error -CAfile served.crt -connect ${new URL(gateway).host}`,
  );
  bench.write({ 'gateway.crt': shown });
  const url = bench.must('openssl x509 -in gateway.crt -noout -ocsp_uri').trim();
  expect(
    bench.must(`openssl ocsp -issuer issuer.crt -cert gateway.crt -CAfile served.crt -url ${url}`),
  ).toMatch(/^gateway.crt: good/);
});

test('the gateway asks for a certificate of our issuing CA, and names no root', () => {
  const shown = bench.run(`openssl s_client -connect ${new URL(gateway).host}`).output;
  const [, names] = /Acceptable client certificate CA names\n((?:.*CN ?=.*\n)+)/.exec(shown);
  expect(names).toMatch(/CN ?= ?NRoSS Issuing CA 1\n/);
  expect(names).not.toMatch(/Root/);
});
