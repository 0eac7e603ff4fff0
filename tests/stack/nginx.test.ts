import { afterAll, beforeAll, beforeEach, expect, test } from '@jest/globals';
import { packageRoot } from '@nross/machine';
import { madeUp } from '@nross/sandbox';
import { ApiClient, Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { largestFile } from '@nross/policy';
import { execFileSync, spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer, request as tlsRequest } from 'node:https';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect as connectTls } from 'node:tls';
import { Client } from 'undici';
import { newDataFolder, up } from '../support/nross-process.js';
import { eventually, officeOf, onboardBank, refusalOf } from '../support/sandbox';

const ports = { nross: 22_700, gateway: 22_701, proxy: 22_730, application: 22_731 };
const [workstation, elsewhere] = ['127.0.0.5', '127.0.0.6'];
const nobody = 65_534;

const folder = mkdtempSync(join(tmpdir(), 'nross-nginx-'));
const read = (name) => readFileSync(join(folder, name), 'utf8');
const clients = [];
let data, nross, nginx, office, bank, proxy, earlier, trader, reached, heldOpen;

const application = createServer(async (request, response) => {
  const { method, url, headers } = request;
  reached.push({ method, url, headers, body: await text(request) });
  response.end('The registry');
});

function selfSigned(name, hosts) {
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -addext subjectAltName=${hosts} -keyout ${name}.key -out ${name}.crt`;
  execFileSync('openssl', words.split(' '), { cwd: folder, stdio: 'pipe' });
  return { key: read(`${name}.key`), cert: read(`${name}.crt`) };
}

/** Runs the shipped files, with only their three addresses changed, and never as root. */
function startNginx() {
  cpSync(join(packageRoot(), 'deploy', 'nginx'), folder, { recursive: true });
  let site = read('nginx.conf');
  for (const [shipped, port] of [
    ['127.0.0.1:7401', ports.gateway],
    ['127.0.0.1:8080', ports.application],
    ['8443', ports.proxy],
  ]) {
    expect(site).toContain(` ${shipped}`);
    site = site.replace(` ${shipped}`, ` 127.0.0.1:${port}`);
  }
  writeFileSync(join(folder, 'nginx.conf'), site);
  const chain = ['issuing.crt', 'root.crt'].map((name) =>
    readFileSync(join(data, 'keys', 'authority', name), 'utf8'),
  );
  writeFileSync(join(folder, 'gateway-ca.crt'), chain.join(''));
  writeFileSync(join(folder, 'users-ca.crt'), chain.join('') + earlier.cert);

  const account = process.getuid() === 0 ? { uid: nobody, gid: nobody } : {};
  if (account.uid)
    for (const name of ['.', ...readdirSync(folder)]) chownSync(join(folder, name), nobody, nobody);
  const child = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-g', 'daemon off;'], {
    ...account,
    env: { PATH: `${process.env.PATH}:/usr/sbin` },
  });
  return { child, log: text(child.stderr) };
}

const kept = (client) => (clients.push(client), client);

/** A connection through nginx, with the person's e-token. */
async function connect({ username }, address = workstation) {
  const { tokenSerial, tokenPassword } = await office.people.find(username);
  return kept(await Seat.take(proxy, office.tokens, tokenSerial, tokenPassword, address));
}

async function keyOf({ username }) {
  const { tokenSerial, tokenPassword } = await office.people.find(username);
  return (await office.tokens.unlock(tokenSerial, tokenPassword)).tls;
}

/** Calls on one connection until nginx ends it. Gives the age up to which each answer promised to keep it. */
async function holdOpen(tls) {
  const client = kept(new Client(proxy.url, { connect: { ca: proxy.ca, ...tls } }));
  const promises = [];
  let start;
  for (;;) {
    const age = start ? (performance.now() - start) / 1000 : 0;
    const { headers, body } = await client.request({ method: 'GET', path: '/api/v1/installation' });
    start ??= performance.now();
    await body.dump();
    if (headers.connection === 'close' || age > 60) return promises;
    promises.push(age + Number(/timeout=(\d+)/.exec(headers['keep-alive'])[1]));
    await sleep(1000);
  }
}

async function logIn(person) {
  const seat = await connect(person);
  await seat.logIn(person.username, (await office.people.find(person.username)).password);
  return seat;
}

async function certificateHeaders({ userId }) {
  const auditor = await office.holder('auditor');
  const { serial } = (await auditor.call(api.getUser, { userId })).certificate;
  const { pem } = await auditor.call(api.getCertificate, { serial });
  return { 'x-client-certificate': encodeURIComponent(pem), 'x-client-address': workstation };
}

const get = (client, path = '/registry/auctions/bids', headers = {}) =>
  client.send({ method: 'GET', path, headers });

async function refusedCall(call) {
  const { status, body } = await call;
  expect(reached).toEqual([]);
  const problem = JSON.parse(body);
  expect(problem.status).toBe(status);
  return problem;
}

beforeAll(async () => {
  const proxyFingerprints = [new X509Certificate(selfSigned('proxy', 'DNS:proxy.test').cert).fingerprint256];
  proxy = { url: `https://127.0.0.1:${ports.proxy}`, ca: selfSigned('site', 'IP:127.0.0.1').cert };
  earlier = selfSigned('earlier', 'DNS:earlier.test');
  data = newDataFolder({ events: 'postgres', proxyFingerprints });
  nross = await up(data, ports.nross);
  office = await officeOf(data);
  const traders = ['Niño/Reyes/Peñaflor', 'Alma//Aalis'].map((name) =>
    madeUp(name, ['user'], ['auction.bid']),
  );
  // 127.0.0.1 is nginx's address, and the one that the office connects from.
  bank = await onboardBank(office, traders, { participant: { workstations: [workstation, '127.0.0.1'] } });
  for (const person of [bank.admin, ...bank.users]) await office.seatOf(person);

  await once(application.listen(ports.application, '127.0.0.1'), 'listening');
  nginx = startNginx();
  const failed = nginx.log.then((log) => Promise.reject(new Error(`nginx ended: ${log}`)));
  await Promise.race([failed, eventually(() => get(kept(new ApiClient(proxy)), '/api/v1/openapi.json'))]);
  trader = await logIn(bank.users[0]);
  // It takes 40 seconds, so it runs beside the other tests.
  heldOpen = holdOpen(await keyOf(bank.admin));
});

beforeEach(() => void (reached = []));

afterAll(async () => {
  await Promise.all([...clients.map((client) => client.close()), office?.dismiss()]);
  nginx?.child.kill();
  await Promise.all([nginx?.log, nross?.stop()]);
  application.close();
  for (const path of [folder, dirname(data)]) rmSync(path, { recursive: true, force: true });
});

test('A.2.2 nginx lets a session through to a function of its profile, and tells the application who it is', async () => {
  const { status, body } = await get(trader, '/registry/auctions/bids/7?view=all');
  expect([status, String(body)]).toEqual([200, 'The registry']);
  const headers = {
    'x-nross-username': bank.users[0].username,
    'x-nross-participant': bank.id,
    'x-nross-function': 'auction.bid',
  };
  expect(reached).toMatchObject([{ url: '/registry/auctions/bids/7?view=all', headers }]);
});

test('a write reaches the application with its body', async () => {
  const post = { method: 'POST', body: JSON.stringify({ note: 'ñ'.repeat(100_000) }) };
  const headers = { 'content-type': 'application/json', origin: proxy.url };
  expect((await trader.send({ ...post, path: '/registry/auctions/bids', headers })).status).toBe(200);
  expect(reached).toMatchObject([post]);
});

test('C.5 nginx refuses a function outside the profile, with the clause', async () => {
  for (const method of ['GET', 'POST']) {
    const call = trader.send({ method, path: '/registry/settlements/report.html' });
    expect(await refusedCall(call)).toEqual({ status: 403, code: 'function-not-granted', clause: 'C.5' });
    expect((await call).headers).toMatchObject({
      'x-nross-clause': 'C.5',
      'content-type': 'application/problem+json',
    });
  }
});

test('A.2.1 nginx refuses a caller with no e-token, with a stranger’s, or with no session', async () => {
  const stranger = kept(new ApiClient(proxy, selfSigned('stranger', 'DNS:stranger.test')));
  expect(await refusedCall(get(kept(new ApiClient(proxy))))).toEqual({
    status: 401,
    code: 'token-missing',
    clause: 'A.2.1',
  });
  expect(await refusedCall(get(stranger))).toEqual({ status: 401, code: 'token-unknown', clause: 'A.2.1' });
  expect(await refusedCall(get(await connect(bank.users[0])))).toEqual({
    status: 401,
    code: 'not-logged-in',
    clause: 'B.1.2',
  });
});

test('a certificate of the earlier system’s CA is passed on to the gateway, which audits a stranger once a minute', async () => {
  const stranger = kept(new ApiClient(proxy, { ...earlier, localAddress: elsewhere }));
  for (let call = 0; call < 5; call++)
    expect((await refusalOf(stranger.call(api.checkToken, {}))).detail).toMatch(/^BTr did not issue/);

  await get(trader, '/registry/holdings');
  const auditor = await office.holder('auditor');
  const refusals = await eventually(async () => {
    const { items } = await auditor.call(api.listAuditEntries, {
      type: 'access.refused',
      sort: 'position',
      order: 'desc',
    });
    expect(items[0].details).toMatchObject({ code: 'function-not-granted', address: workstation });
    const own = items.filter(({ details }) => details.address === elsewhere);
    expect(own).not.toEqual([]);
    return own;
  });
  // The calls may fall into two minutes.
  expect(refusals.length).toBeLessThanOrEqual(2);
});

test('nginx asks for a certificate of our CAs or the earlier system’s, and of no other', () => {
  const words = ['s_client', '-connect', new URL(proxy.url).host];
  const shown = execFileSync('openssl', words, { input: '', encoding: 'utf8', stdio: 'pipe' });
  const [, names] = /Acceptable client certificate CA names\n((?:.*CN ?=.*\n)+)/.exec(shown);
  expect(names.match(/(?<=CN ?= ?)\S.*/g).sort()).toEqual(['NRoSS Issuing CA 1', 'NRoSS Root CA', 'earlier']);
});

test('B.4.3.4 nginx tells the holder of an expired certificate so', async () => {
  const { key } = selfSigned('lapsed', 'DNS:lapsed.test');
  const cert = String(
    execFileSync('openssl', 'x509 -in lapsed.crt -key lapsed.key -days -1'.split(' '), { cwd: folder }),
  );
  expect(await refusedCall(get(kept(new ApiClient(proxy, { key, cert }))))).toEqual({
    status: 401,
    code: 'token-expired',
    clause: 'B.4.3.4',
  });
});

test('A.2.2 nginx refuses every function on a closed day, while the gateway still answers', async () => {
  const officer = await office.holder('approving-officer');
  // Manila's date is today's or tomorrow's in UTC, whenever midnight falls.
  const dates = [0, 1].map((days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10));
  for (const date of dates) await officer.call(api.setCalendarDay, { date, name: 'Typhoon', hours: null });
  try {
    expect(await refusedCall(get(trader))).toEqual({ status: 403, code: 'outside-hours', clause: 'A.2.2' });
    await trader.call(api.getSession, {});
  } finally {
    for (const date of dates) await officer.call(api.clearCalendarDay, { date });
  }
});

test('the application gets neither the caller’s own identity headers nor the session cookie', async () => {
  await get(trader, undefined, {
    ...(await certificateHeaders(bank.admin)),
    'x-nross-username': 'someone-else',
    x_nross_username: 'someone-else',
    'x-nross-participant': 'someone-else',
    'x-nross-function': 'someone-else',
    'x-forwarded-for': 'someone-else',
    cookie: `theme=dark; ${trader.cookie}; lang=fil`,
  });
  const [{ headers }] = reached;
  expect(headers).toMatchObject({
    'x-nross-username': bank.users[0].username,
    cookie: 'theme=dark; lang=fil',
  });
  expect(JSON.stringify(headers)).not.toMatch(/someone-else|x-client-/);
});

test('a path is judged as the application will read it, and one with no function is refused', async () => {
  const tls = await keyOf(bank.users[0]);
  // Node's own client sends the path as it is written.
  async function statusOf(path) {
    const options = { ...tls, ca: proxy.ca, path, agent: false, headers: { cookie: trader.cookie } };
    const [response] = await once(tlsRequest(proxy.url, options).end(), 'response');
    return response.resume().statusCode;
  }
  const statuses = {
    '/registry/admin': 404,
    '/registry/auctions/bidsx': 404,
    '/registry/auctions/bids/../../settlements': 403,
    '/registry/auctions/bids/%2e%2e%2f%2e%2e%2fsettlements': 403,
    '/registry/auctions/bids/..;/..;/settlements': 404,
    '/registry/auctions/bids/x%5csettlements': 404,
    '/.nross/decision': 404,
    '/registry/settlements/..%2fauctions/bids': 200,
  };
  for (const [path, status] of Object.entries(statuses))
    expect([path, await statusOf(path)]).toEqual([path, status]);
  expect(reached).toMatchObject([{ url: '/registry/auctions/bids' }]);
});

test('another site cannot write through nginx, to the application or to the gateway', async () => {
  const post = (path, headers) =>
    trader.send({
      method: 'POST',
      path,
      headers: { ...headers, 'content-type': 'application/json' },
      body: '{}',
    });
  for (const path of ['/api/v1/notifications/read', '/registry/auctions/bids']) {
    for (const headers of [{ origin: 'https://other.test' }, { 'sec-fetch-site': 'same-site' }])
      expect(await refusedCall(post(path, headers))).toMatchObject({ status: 403, code: 'cross-site' });
    for (const headers of [{ origin: proxy.url }, { 'sec-fetch-site': 'same-origin' }])
      expect((await post(path, headers)).status).toBe(200);
  }
});

test('the largest attachment passes through nginx to the gateway', async () => {
  const base64 = Buffer.from('%PDF-1.4\n'.padEnd(largestFile - 6) + '%%EOF\n').toString('base64');
  const admin = await logIn(bank.admin);
  expect((await admin.call(api.uploadAttachment, { fileName: 'form.pdf', base64 })).size).toBe(largestFile);
});

test('B.1.1 a certificate named in a header is not believed through nginx', async () => {
  const headers = { ...(await certificateHeaders(bank.users[0])), cookie: trader.cookie };
  for (const path of ['/registry/auctions/bids', '/api/v1/session']) {
    expect((await refusedCall(get(kept(new ApiClient(proxy)), path, headers))).code).toBe('token-missing');
    expect((await refusedCall(get(await connect(bank.users[1]), path, headers))).code).toBe('not-logged-in');
  }
});

test('B.1.1 the gateway believes a forwarded certificate from the configured proxy, and from nobody else', async () => {
  const headers = { ...(await certificateHeaders(bank.users[0])), cookie: trader.cookie };
  const direct = (identity) => kept(new ApiClient(office.stage.gateway, identity));
  const ask = (client) => get(client, '/api/v1/access/auction.bid', headers);
  expect((await ask(direct({ key: read('proxy.key'), cert: read('proxy.crt') }))).status).toBe(200);
  for (const client of [
    direct(),
    direct(selfSigned('other-proxy', 'DNS:proxy.test')),
    await office.seatOf(bank.users[1]),
  ])
    expect(await refusedCall(ask(client))).toMatchObject({ status: 403, code: 'untrusted-proxy' });
});

test('B.4.3.1 the workstation that counts is the caller’s, not nginx’s and not one named in a header', async () => {
  const headers = { cookie: trader.cookie, 'x-client-address': workstation, 'x-forwarded-for': workstation };
  const away = await connect(bank.users[0], elsewhere);
  expect(await refusedCall(get(away, undefined, headers))).toEqual({
    status: 403,
    code: 'wrong-workstation',
    clause: 'B.4.3.1',
  });
  expect((await refusalOf(away.call(api.checkToken, {}))).code).toBe('wrong-workstation');
});

test.each(['TLSv1.2', 'TLSv1.3'])('B.4.1 nginx resumes no %s session without its key', async (maxVersion) => {
  async function ask(options) {
    const socket = connectTls({ host: '127.0.0.1', port: ports.proxy, ca: proxy.ca, maxVersion, ...options });
    let ticket;
    socket.on('session', (given) => (ticket = given));
    await once(socket, 'secureConnect');
    const session = socket.getSession();
    socket.write('GET /api/v1/token HTTP/1.1\r\nhost: proxy\r\n\r\n');
    return { answer: await text(socket), session: ticket ?? session };
  }
  const { answer, session } = await ask(await keyOf(bank.users[0]));
  expect(answer).toMatch(/^HTTP\/1.1 200/);
  expect((await ask({ session })).answer).toContain('"code":"token-missing"');
});

test('B.4.1 behind nginx a login needs a new handshake, and a log-out or a refusal ends the connection', async () => {
  const { username, password } = await office.people.find(bank.users[0].username);
  const browser = kept(new Client(proxy.url, { connect: { ca: proxy.ca, ...(await keyOf({ username })) } }));
  async function send(method, path, body) {
    const headers = { 'sec-fetch-site': 'same-origin', ...(body && { 'content-type': 'application/json' }) };
    const answer = await browser.request({ method, path, headers, body: body && JSON.stringify(body) });
    await answer.body.dump();
    return [answer.statusCode, answer.headers.connection];
  }
  expect(await send('GET', '/api/v1/installation')).toEqual([200, 'keep-alive']);
  expect(await send('POST', '/api/v1/session', { username, password })).toEqual([307, 'close']);
  expect(await send('POST', '/api/v1/session', { username, password })).toEqual([200, 'close']);
  expect(await send('DELETE', '/api/v1/session')).toEqual([200, 'close']);
  expect(await send('GET', '/registry/holdings')).toEqual([401, 'close']);
});

test('B.4.5.2.5 a revocation blocks the next call of an open connection', async () => {
  const leaver = await logIn(bank.users[1]);
  const content = { kind: 'certificate-revocation', userIds: [bank.users[1].userId], ground: 'resigned' };
  const request = await office.carry(await office.record(bank.id, content), { until: 'revoke' });
  expect((await get(leaver)).status).toBe(200);
  reached = [];
  await office.carry(request);
  expect(await refusedCall(get(leaver))).toEqual({ status: 401, code: 'token-revoked', clause: 'B.4.5.2' });
});

test('B.4.1 nginx keeps no connection for more than 60 seconds, however busy it is', async () => {
  const promises = await heldOpen;
  expect(promises.length).toBeGreaterThan(1);
  expect(Math.max(...promises)).toBeLessThanOrEqual(60);
});

test('with the gateway down, or a server that BTr did not certify in its place, nginx refuses', async () => {
  await nross.stop();
  expect(await refusedCall(get(trader))).toEqual({ status: 503, code: 'unavailable' });

  const impostor = createTlsServer(selfSigned('impostor', 'DNS:nross.localhost'), (_, response) =>
    response.end(),
  );
  await once(impostor.listen(ports.gateway, '127.0.0.1'), 'listening');
  try {
    const [problem] = await Promise.all([refusedCall(get(trader)), once(impostor, 'connection')]);
    expect(problem).toEqual({ status: 503, code: 'unavailable' });
  } finally {
    impostor.close();
  }
});
