import { expect, test } from '@jest/globals';
import { lookups } from '@nross/contracts';
import { createRootCertificate, createServerCertificate, generateKey, keySigner } from '@nross/pki';
import { addDays } from '@nross/policy';
import { once } from 'node:events';
import { createServer } from 'node:https';
import { pino } from 'pino';
import { Peers } from './peers';

const validity = { notBefore: addDays(new Date(), -1), notAfter: addDays(new Date(), 1) };
const urls = { caIssuers: 'http://pki.example/ca.crt', crl: 'http://pki.example/ca.crl' };

/** Asks the CA's service at 127.0.0.1, where a server shows a certificate for `host`. */
async function ask(host, rootHosts) {
  const [signer, key] = [keySigner(await generateKey('p-256')), await generateKey('p-256')];
  const name = { commonName: 'Root', organization: 'Made-up Treasury' };
  const root = await createRootCertificate({ name, signer, validity, hosts: rootHosts });
  const { publicKey } = keySigner(key);
  const cert = await createServerCertificate(
    { certificate: root, signer },
    { hosts: [host], publicKey, validity, urls },
  );
  const server = createServer(
    { cert: String(cert), key: key.export({ type: 'pkcs8', format: 'pem' }) },
    (_, response) => response.end('{"result":"answered"}'),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const addresses = { 'certificate-authority': { urls: [`https://127.0.0.1:${server.address().port}`] } };
  const settings = { peersRoot: String(root), peers: addresses, neighbours: new Map() };
  const peers = new Peers(
    { service: 'gateway', settings, log: pino({ level: 'silent' }) },
    { sign: () => 'pass' },
  );
  try {
    return await peers.ask(lookups.listIssuers, {}).catch(({ problem }) => problem.code);
  } finally {
    await peers.onApplicationShutdown();
    server.close();
  }
}

test.each([
  [
    'its service, under a limited root',
    'certificate-authority.nross.internal',
    ['nross.internal'],
    'answered',
  ],
  ['its host, as the first release’s did', '127.0.0.1', undefined, 'answered'],
  ['another service', 'audit.nross.internal', ['nross.internal'], 'unavailable'],
  ['its host, which the root does not permit', '127.0.0.1', ['nross.internal'], 'unavailable'],
])(
  'a call to a peer whose certificate names %s is judged by that name',
  async (_, host, rootHosts, outcome) => {
    expect(await ask(host, rootHosts)).toBe(outcome);
  },
);
