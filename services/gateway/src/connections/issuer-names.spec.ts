import { beforeAll, expect, test } from '@jest/globals';
import { Refusal } from '@nross/policy';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Duplex, PassThrough } from 'node:stream';
import { connect as secure } from 'node:tls';
import { newCertificate, useGateway } from '../gateway.fixture';
import { GatewaySettings } from '../settings/gateway-settings';
import { IssuerNamesService } from './issuer-names.service';

const [ours, earlier, stranger] = await Promise.all(['our-ca', 'earlier-ca', 'stranger'].map(newCertificate));
let issuers;
const { service } = useGateway({
  peers: { listIssuers: () => issuers ?? Promise.reject(new Refusal('unavailable', 'The CA is down.')) },
});
const refresh = () => service.get(IssuerNamesService).refresh();
beforeAll(() => service.app.listen(0, '127.0.0.1'));

/** TLS 1.2 asks for a certificate in the clear, so the names can be read off the wire. */
async function handshake(identity = {}) {
  const server = service.app.getHttpServer();
  const wire = connect(server.address().port, '127.0.0.1');
  let heard = '';
  wire.on('data', (bytes) => (heard += bytes.toString('latin1')));
  const socket = Duplex.from({ readable: wire.pipe(new PassThrough()), writable: wire });
  socket.on('error', () => undefined);
  const client = secure({ ...identity, socket, maxVersion: 'TLSv1.2', rejectUnauthorized: false });
  const [[accepted]] = await Promise.all([once(server, 'secureConnection'), once(client, 'secureConnect')]);
  const shown = accepted.getPeerX509Certificate()?.toString();
  const ticket = client.getTLSTicket();
  client.on('error', () => undefined).destroy();
  return {
    shown,
    ticket,
    named: ['our-ca', 'earlier-ca', 'proxy-ca'].filter((name) => heard.includes(name)),
  };
}

test('no CA is named while a proxy’s issuer is unknown, so that the proxy still shows its certificate', async () => {
  const settings = service.get(GatewaySettings);
  const known = settings.proxyIssuers.splice(0);
  issuers = [ours.cert];
  await refresh();
  expect((await handshake()).named).toEqual([]);
  settings.proxyIssuers.push(...known);
  issuers = undefined;
});

test('no CA is named until all are known, and one that is added is named without a restart', async () => {
  await expect(refresh()).rejects.toThrow('The CA is down.');
  expect((await handshake()).named).toEqual([]);

  issuers = [ours.cert];
  await refresh();
  expect((await handshake()).named).toEqual(['our-ca', 'proxy-ca']);

  issuers = [ours.cert, earlier.cert];
  await refresh();
  expect((await handshake()).named).toEqual(['our-ca', 'earlier-ca', 'proxy-ca']);
});

test('a certificate of a CA that is not named still gets through the handshake, to be judged by its fingerprint', async () => {
  issuers = [ours.cert];
  await refresh();
  expect((await handshake(stranger)).shown).toBe(stranger.cert);
});

test('B.4.1 naming the CAs does not bring back the tickets that let a session resume without the key', async () => {
  issuers = [earlier.cert];
  await refresh();
  expect(await handshake(earlier)).toMatchObject({ named: ['earlier-ca', 'proxy-ca'], ticket: undefined });
});
