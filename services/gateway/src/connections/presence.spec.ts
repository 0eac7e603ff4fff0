import { afterEach, beforeAll, describe, expect, jest, test } from '@jest/globals';
import { apiPrefix, sessionCookie } from '@nross/contracts';
import { fingerprintOf } from '@nross/pki';
import { Refusal } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from 'node:tls';
import { Client } from 'undici';
import { from, newCertificate, useGateway } from '../gateway.fixture';
import { session } from '../sessions/session.fixture';
import { IssuerNamesService } from './issuer-names.service';

const [ana, ben, proxy] = await Promise.all([newCertificate(), newCertificate(), newCertificate()]);
const credentials = { username: 'ana', password: 'Guess-1' };
const browser = { 'sec-fetch-site': 'same-origin' };
const openSession = jest.fn(() => ({ sessionToken: 'the-secret', session }));
const closeSession = jest.fn(() => ({}));
const getSession = jest.fn(() => session);
const recogniseToken = () => ({ name: 'Ana Reyes', participantName: 'A bank', firstLogin: false });
const sockets = [];
afterEach(() => {
  for (const socket of sockets.splice(0)) socket.destroy();
  jest.clearAllMocks();
});

function callOf(route, headers, body) {
  const json = body ? JSON.stringify(body) : '';
  const all = {
    host: 'gateway',
    ...(body && { 'content-type': 'application/json', 'content-length': json.length }),
    ...headers,
  };
  const lines = Object.entries(all).map(([name, value]) => `${name}: ${value}\r\n`);
  return `${route.replace(' ', ` ${apiPrefix}`)} HTTP/1.1\r\n${lines.join('')}\r\n${json}`;
}

/** A gateway that makes real handshakes. */
function useListening(policy) {
  const gateway = useGateway({
    policy,
    proxyFingerprints: [fingerprintOf(new X509Certificate(proxy.cert))],
    peers: { openSession, closeSession, getSession, recogniseToken, listIssuers: () => [ana.cert] },
  });
  let listening;
  const port = async () => (await (listening ??= gateway.service.app.listen(0, '127.0.0.1'))).address().port;
  const cookie = () => `${sessionCookie}=${gateway.logIn('user').token}`;

  async function open(identity, options = {}) {
    const address = { host: '127.0.0.1', port: await port() };
    const socket = connect({ ...address, ...identity, rejectUnauthorized: false, ...options });
    sockets.push(socket);
    const tickets = [];
    socket.on('session', (ticket) => tickets.push(ticket));
    const closed = new Promise((resolve) => socket.on('close', resolve));
    await once(socket.resume(), 'secureConnect');

    /** Unlike a real client, this never leaves by itself: each end that a test sees is the gateway's doing. */
    async function send(route, headers = {}, body) {
      socket.write(callOf(route, headers, body));
      const [answer] = await once(socket, 'data');
      const [first, ...lines] = String(answer).split('\r\n\r\n')[0].toLowerCase().split('\r\n');
      return {
        status: Number(first.split(' ')[1]),
        ...Object.fromEntries(lines.map((line) => line.split(': '))),
      };
    }
    return { socket, tickets, closed, send };
  }
  return { service: gateway.service, port, cookie, open };
}

describe('with the usual settings', () => {
  const { open, cookie, service } = useListening();
  // Naming the CAs replaces the server's TLS settings.
  beforeAll(() => service.get(IssuerNamesService).refresh());

  test.each(['TLSv1.2', 'TLSv1.3'])(
    'B.4.1 a %s session is never resumed without its key',
    async (maxVersion) => {
      const first = await open(ana, { maxVersion });
      expect((await first.send('GET /session', { cookie: cookie() })).status).toBe(200);

      const second = await open(
        {},
        { maxVersion, session: first.tickets.at(-1) ?? first.socket.getSession() },
      );
      expect(second.socket.isSessionReused()).toBe(false);
      expect((await second.send('POST /session', {}, credentials))['x-nross-code']).toBe('token-missing');
    },
  );

  test('B.4.1 a connection is told that it has less than 60 seconds', async () => {
    const answer = await (await open(ana)).send('GET /session', { cookie: cookie() });
    expect(answer['keep-alive']).toMatch(/^timeout=5\d$/);
  });

  test.each([
    ['closes the session', () => ({}), 200],
    ['is down', () => Promise.reject(new Refusal('unavailable', 'It is down.')), 503],
  ])(
    'B.4.1 logging out ends every connection of the certificate, when identity %s',
    async (_, close, status) => {
      const [own, other, bens] = [await open(ana), await open(ana), await open(ben)];
      for (const one of [own, other, bens]) await one.send('GET /session', { cookie: cookie() });
      closeSession.mockImplementationOnce(close);

      expect(await own.send('DELETE /session', browser)).toMatchObject({
        status,
        connection: 'close',
        'set-cookie': expect.stringContaining('max-age=0'),
      });
      await Promise.all([own.closed, other.closed]);
      expect((await bens.send('GET /session', { cookie: cookie() })).status).toBe(200);
    },
    30_000,
  );

  test('B.4.1 a browser’s login on a used connection is sent round again, and its spare connections end', async () => {
    const [spare, used] = [await open(ana), await open(ana)];
    await used.send('GET /installation', browser);
    expect(await used.send('POST /session', browser, credentials)).toMatchObject({
      status: 307,
      location: '/api/v1/session',
      connection: 'close',
    });
    await Promise.all([used.closed, spare.closed]);
    expect(openSession).not.toHaveBeenCalled();

    expect((await (await open(ana)).send('POST /session', browser, credentials)).status).toBe(200);
  }, 30_000);

  test('B.4.1 a program is never redirected, and keeps a connection only while it has a session', async () => {
    for (const route of ['GET /installation', 'GET /token', 'GET /session'])
      expect([route, (await (await open(ana)).send(route)).connection]).toEqual([route, 'close']);

    const program = await open(ana);
    for (let login = 0; login < 2; login++)
      expect(await program.send('POST /session', {}, credentials)).toMatchObject({
        status: 200,
        connection: 'keep-alive',
      });
  });

  test.each([
    ['its first call', { calls: '1', age: '0.020' }, 200],
    ['its second call', { calls: '2', age: '0.020' }, 307],
    ['an old one', { calls: '1', age: '31.5' }, 307],
    ['nothing, as the first release’s configuration does', {}, 200],
  ])(
    'B.4.1 a browser’s login is judged by what the proxy says of its connection: %s',
    async (_, said, status) => {
      const headers = {
        ...browser,
        ...Object.fromEntries(
          Object.entries(said).map(([name, value]) => [`x-client-connection-${name}`, value]),
        ),
        'x-client-certificate': encodeURIComponent(ana.cert),
        'x-client-address': from.desk,
      };
      const link = await open(proxy);
      await link.send('GET /installation');
      expect(await link.send('POST /session', headers, credentials)).toMatchObject({
        status,
        connection: 'keep-alive',
      });
    },
  );
});

describe('with a proof due every two seconds', () => {
  const { open, cookie } = useListening({ tokenProofSeconds: 2 });

  test('B.4.1 an idle connection ends at the limit, but not a proxy’s', async () => {
    const link = await open(proxy);
    await link.send('GET /installation');
    const [unused, used] = [await open(ana), await open(ana)];
    await used.send('GET /session', { cookie: cookie() });
    await Promise.all([unused.closed, used.closed]);
    expect((await link.send('GET /installation')).status).toBe(200);
  }, 30_000);

  test('B.4.1 a call under way at the limit finishes, and one sent behind it is not served', async () => {
    const [slow, witness] = [await open(ana), await open(ana)];
    const call = callOf('GET /session', { cookie: cookie() });
    getSession.mockImplementationOnce(async () => {
      await witness.closed;
      slow.socket.write(call);
      await sleep(200);
      return session;
    });
    let received = '';
    slow.socket.on('data', (chunk) => (received += chunk)).write(call);

    await slow.closed;
    expect(received.match(/HTTP\/1.1 \d+|^connection: \w+/gim)).toEqual([
      'HTTP/1.1 200',
      'connection: close',
    ]);
    expect(getSession).toHaveBeenCalledTimes(1);
  }, 30_000);
});

describe('with a proof due every six seconds', () => {
  const { cookie, port } = useListening({ tokenProofSeconds: 6 });

  test('B.4.1 busy and slow programs prove their key again and again, and never see an error', async () => {
    const [origin, headers] = [`https://127.0.0.1:${await port()}`, { cookie: cookie() }];
    async function work(pause) {
      const client = new Client(origin, { connect: { ...ana, rejectUnauthorized: false } });
      let handshakes = 0;
      client.on('connect', () => (handshakes += 1));
      while (handshakes < 2) {
        const { statusCode, body } = await client.request({
          method: 'GET',
          path: `${apiPrefix}/session`,
          headers,
        });
        await body.dump();
        expect(statusCode).toBe(200);
        await sleep(pause);
      }
      await client.close();
    }
    await Promise.all([0, 5, 700, 2990].map(work));
  }, 30_000);
});
