import { afterAll, expect, test } from '@jest/globals';
import { existsSync } from 'node:fs';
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
