import { encodeCrlEntry, randomSerial } from '@nross/pki';
import { createDecipheriv, createPrivateKey, randomBytes, scryptSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { onLoopback } from '../support/loopback';
import { Workbench } from '../support/workbench';
import { inTurns, millisecondsOf, rateOf, withServer } from './measuring';

/** Gives OpenSSL the sandbox's own RSA-3072 CA, with these rows in its index. */
async function withOpenSsl({ folder, secrets }, index, work) {
  const file = (name) => readFileSync(folder.file('keys', 'authority', 'issuers', '2', name));
  const stored = JSON.parse(file('key.json'));
  const bytes = (name) => Buffer.from(stored[name], 'base64');
  const key = scryptSync(secrets.authorityPassphrase, bytes('salt'), 32, { N: 2 ** 16, maxmem: 2 ** 27 });
  const opened = createDecipheriv('aes-256-gcm', key, bytes('nonce'))
    .setAuthTag(bytes('tag'))
    .update(bytes('sealed'));

  const bench = new Workbench();
  bench.write({
    'ca.key': createPrivateKey({ key: opened, format: 'der', type: 'pkcs8' }).export({
      type: 'pkcs8',
      format: 'pem',
    }),
    'ca.crt': file('chain.crt'),
    'index.txt': index
      .map(
        ({ serial, revoked }) =>
          `${revoked ? 'R' : 'V'}\t400101000000Z\t${revoked ?? ''}\t${serial}\tunknown\t/CN=${serial}\n`,
      )
      .join(''),
    crlnumber: '01',
    'ca.cnf':
      '[ca]\ndefault_ca=ours\n[ours]\ndatabase=index.txt\ncrlnumber=crlnumber\ndefault_md=sha256\ndefault_crl_days=1',
  });
  return work(bench).finally(() => bench.remove());
}

export async function ocsp(sandbox) {
  await sandbox.holdCertificates(10_000);
  const index = await sandbox.sql(
    'SELECT serial FROM certificate_authority.certificates WHERE pem = $1 LIMIT 200',
    [''],
  );
  return withOpenSsl(sandbox, index, async (bench) => {
    const ask = (serial, nonce) => {
      bench.must(`openssl ocsp -issuer ca.crt -serial 0x${serial} ${nonce} -reqout request`);
      return bench.read('request');
    };
    const [port, { pki }] = [sandbox.sparePort, sandbox.endpoints];
    const responder = `ocsp -index index.txt -port ${port} -rsigner ca.crt -rkey ca.key -CA ca.crt -nmin 10 -ignore_err`;

    async function compare(nonce) {
      const requests = index.map(({ serial }) => ask(serial, nonce));
      let turn = 0;
      function setupRequest(request) {
        const body = Buffer.from(requests[turn++ % requests.length]);
        // The nonce is the last 16 bytes.
        if (nonce === '-nonce') randomBytes(16).copy(body, body.length - 16);
        return { ...request, body };
      }
      const load = (url, connections) => async () => {
        const verdict = bench.run(
          `openssl ocsp -issuer ca.crt -serial 0x${index[0].serial} -CAfile ca.crt -url ${url}`,
        ).output;
        if (!/verify OK/.test(verdict) || !/: good/.test(verdict)) throw new Error(`${url}: ${verdict}`);
        const headers = { 'content-type': 'application/ocsp-request' };
        return rateOf([{ url, connections, method: 'POST', headers, requests: [{ setupRequest }] }]);
      };
      // A connection that is cut can leave OpenSSL spinning, so each round starts it anew.
      const options = { cwd: bench.folder, env: onLoopback() };
      const peer = () =>
        withServer('openssl', responder.split(' '), port, load(`http://127.0.0.1:${port}`, 4), options);
      return inTurns(load(`${pki}/ocsp`, 32), peer);
    }
    return [
      { work: 'OCSP answers a second, without a nonce', ...(await compare('-no_nonce')), atLeast: 5 },
      { work: 'OCSP answers a second, with a nonce', ...(await compare('-nonce')), atLeast: 1 },
    ];
  });
}

export async function crl(sandbox) {
  const revokedAt = new Date('2026-01-02T03:04:05Z');
  const index = Array.from({ length: 100_000 }, () => ({
    serial: randomSerial(),
    revoked: '260102030405Z,superseded',
  }));
  await sandbox.sql('INSERT INTO certificate_authority.crl_entries SELECT $1, unnest($2::bytea[])', [
    sandbox.issuer,
    index.map(({ serial }) => encodeCrlEntry({ serial, revokedAt, reason: 'superseded' })),
  ]);
  const { pki } = sandbox.endpoints;
  const get = async (path) => Buffer.from(await (await fetch(pki + path)).arrayBuffer());

  return withOpenSsl(sandbox, index, async (bench) => {
    let [longestWait, list] = [0, undefined];
    async function ours() {
      await sandbox.sql('UPDATE certificate_authority.crls SET der = NULL');
      let busy = true;
      const other = (async () => {
        while (busy) longestWait = Math.max(longestWait, await millisecondsOf(() => get('/ca.crt')));
      })();
      const ms = await millisecondsOf(async () => (list = await get('/ca.crl')));
      busy = false;
      await other;
      return ms;
    }
    const peer = () =>
      millisecondsOf(() =>
        bench.must('openssl ca -gencrl -config ca.cnf -cert ca.crt -keyfile ca.key -out peer.crl'),
      );
    const times = await inTurns(ours, peer);
    bench.write({ 'ours.crl': list });
    bench.must('openssl crl -inform DER -in ours.crl -CAfile ca.crt -text -noout -out ours.txt');
    if (String(bench.read('ours.txt')).split('Serial Number:').length <= index.length)
      throw new Error('The CRL is short.');
    const note = `another call waited ${Math.round(longestWait)} ms at most`;
    return [{ work: 'A CRL of 100,000 entries, ms', ...times, atMost: 1, note }];
  });
}
