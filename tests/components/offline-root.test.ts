import { afterAll, expect, test } from '@jest/globals';
import { X509Certificate } from 'node:crypto';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { Workbench } from '../support/workbench';

const bench = new Workbench();
bench.env.NROSS_CA_SECRET = 'issuing passphrase';
afterAll(() => bench.remove());

test('our own offline root signs an issuing CA, at once or through a request carried to it', () => {
  const [data, env] = [bench.path('data'), { NROSS_ROOT_SECRET: 'root passphrase' }];
  const here = (command, options = { env }) => bench.run(`nross ${command} --data ${data}`, options).output;
  expect(here(`init --root ${data}/root`)).toMatch(/outside the data folder/);
  expect(here('init --root offline')).toMatch(/The CA is ready/);
  expect(here('ca rollover --root offline --key p-256', { env: { NROSS_ROOT_SECRET: 'wrong' } })).toMatch(
    /passphrase does not open/,
  );
  expect(here('ca rollover --root offline --key p-256')).toMatch(/new issuing CA is valid until/);
  here('ca request --key p-256');
  bench.write({
    'third.crt': bench.must(`nross ca sign ${data}/keys/authority/issuers/3/request.csr --root offline`, {
      env,
    }),
  });
  expect(here('ca install third.crt')).toMatch(/issuing CA is valid until/);

  const chains = [1, 2, 3].map((number) => `${data}/keys/authority/issuers/${number}/chain.crt`);
  expect(
    bench.must(`openssl verify -x509_strict -CAfile offline/root.crt ${chains.join(' ')}`).match(/: OK/g),
  ).toHaveLength(3);
  expect(existsSync(`${data}/keys/root`)).toBe(false);
  expect(bench.lint('certificate', 'offline/root.crt')).toBe('');
});

test('a root that was made before the gateway’s names were known is given them later, and its CAs stay good', () => {
  const [data, env] = [bench.path('early'), { NROSS_ROOT_SECRET: 'root passphrase' }];
  const here = (command) => bench.run(`nross ${command} --data ${data}`, { env }).output;
  const permit = (words) => bench.run(`nross ca permit ${words} --root vault`, { env }).output;
  const fingerprintOf = (file) => new X509Certificate(bench.read(file)).fingerprint256;
  const installed = 'early/keys/authority/root.crt';

  const made = here('init --root vault --key p-256');
  expect(made).toContain(
    `${fingerprintOf('vault/root.crt')}\nIt is good only for: nross.localhost, 127.0.0.1\n`,
  );
  cpSync(bench.path('vault'), bench.path('stale'), { recursive: true });

  writeFileSync(
    `${data}/settings.json`,
    JSON.stringify({ gateway: { hosts: ['access.example.ph', '127.0.0.1'] } }),
  );
  expect(here('init')).toContain('run "nross ca permit access.example.ph --root ROOT"');
  expect(permit('*.example.ph')).toMatch(/not a host name/);
  expect(permit('--remove nross.internal')).toMatch(/not among the hosts/);
  permit('access.example.ph --remove nross.localhost');
  const widened = fingerprintOf('vault/root.crt');
  expect(permit('access.example.ph')).toContain(widened);
  expect(here('ca install vault/root.crt')).toContain(widened);
  expect(here('init')).toMatch(/The CA is ready/);

  // A copy of the folder from before the change does not undo it.
  here('ca rollover --root stale --key p-256');
  expect(bench.read(installed)).toEqual(bench.read('vault/root.crt'));
  expect(here('ca show')).toContain(`${widened}\nIt is good only for: access.example.ph, 127.0.0.1\n`);
  for (const root of [installed, 'stale/root.crt'])
    bench.must(`openssl verify -x509_strict -CAfile ${root} early/keys/authority/issuers/1/chain.crt`);
});
