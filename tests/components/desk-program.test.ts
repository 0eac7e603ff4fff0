import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { passwordReportPrefix } from '@nross/contracts';
import { packageRoot } from '@nross/machine';
import { execFileSync, spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer as createHttpServer } from 'node:http';
import { createServer } from 'node:https';
import { dirname, join } from 'node:path';
import { request } from 'undici';
import { eventually } from '../support/sandbox';
import { labelled, softHsm, Workbench } from '../support/workbench';

const built = join(packageRoot(), 'dist', 'desk');
const bench = new Workbench();
const program = bench.path('nross-desk/nross-desk');
const settingsFile = bench.path('profile/nross-desk/settings.json');
/** The PATH has no Node, and nothing but a stand-in for the desktop's way to open a page. */
const env = {
  PATH: bench.path('bin'),
  XDG_CONFIG_HOME: bench.path('profile'),
  SOFTHSM2_CONF: bench.env.SOFTHSM2_CONF,
};
const spare = createHttpServer().listen(0, '127.0.0.1');
await once(spare, 'listening');
const { port } = spare.address();
await once(spare.close(), 'close');
const [registry, password] = ['https://registry.example', 'Tubig-47'];
const own = `http://127.0.0.1:${port}`;
const running = [];
let gateway, gatewayUrl, servedRoot, fingerprint, serial;

beforeAll(async () => {
  execFileSync(process.execPath, ['tools/build-desk.mjs'], { cwd: packageRoot(), stdio: 'pipe' });
  bench.must('tar -xzf', { more: [join(built, 'nross-desk-linux-x64.tar.gz')] });
  mkdirSync(env.PATH);
  writeFileSync(join(env.PATH, 'xdg-open'), `#!/bin/sh\necho "$1" >> "${bench.path('opened')}"\n`, {
    mode: 0o755,
  });

  for (const name of ['root', 'other']) bench.outsideAuthority(name);
  bench.must(
    'openssl req -x509 -newkey rsa:2048 -nodes -CA root.crt -CAkey root.key -keyout gateway.key -out gateway.crt -subj /CN=gateway -addext subjectAltName=IP:127.0.0.1',
  );
  servedRoot = bench.read('root.crt');
  fingerprint = /=(\S+)/.exec(bench.must('openssl x509 -in root.crt -noout -fingerprint -sha256'))[1];
  gateway = createServer(
    { key: bench.read('gateway.key'), cert: bench.read('gateway.crt') },
    ({ url }, answer) =>
      answer.end(url === '/root.crt' ? servedRoot : JSON.stringify({ sandbox: false, workstationUrl: own })),
  );
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  gatewayUrl = `https://127.0.0.1:${gateway.address().port}`;
}, 600_000);
afterEach(() => Promise.all(running.splice(0).map((desk) => desk.stop())));
afterAll(() => {
  gateway?.close();
  bench.remove();
});

function launch(...words) {
  const child = spawn(program, ['--port', String(port), ...words], { env, cwd: '/' });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const ended = once(child, 'close').then(([code]) => ({ code, output }));
  const desk = {
    ended,
    says: (text) => eventually(() => expect(output).toContain(text), 60),
    stop: () => (child.kill('SIGINT'), ended),
  };
  running.push(desk);
  return desk;
}
const start = (...words) => launch(...words).says('The workstation is ready');

const token = (words, ...secrets) =>
  execFileSync(program, ['token', ...words.split(' ')], {
    env,
    cwd: bench.folder,
    input: secrets.join('\n'),
    encoding: 'utf8',
    stdio: 'pipe',
  });

async function post(path, input, origin, signal) {
  const { statusCode, headers, body } = await request(own + path, {
    method: 'POST',
    headers: { 'content-type': 'application/json', origin },
    body: JSON.stringify(input),
    reset: true,
    signal,
  });
  return { status: statusCode, allows: headers['access-control-allow-origin'], ...(await body.json()) };
}
const call = (name, input = {}) => post(`/workstation/desk/${name}`, input, own);
const checks = async () =>
  Object.fromEntries((await call('checkDesk')).checks.map((one) => [one.about, one]));
const chosen = () => ({ gateway: gatewayUrl, fingerprint, library: softHsm, signsFor: [registry] });

describe('the build', () => {
  test.each(['linux-x64/nross-desk', 'windows-x64/nross-desk.exe'])(
    '%s holds none of the server’s code',
    (file) => {
      // The bundler heads each module with its path.
      const modules = [
        ...readFileSync(join(built, file), 'latin1').matchAll(/^\/\/ (\S+\.[cm]?[jt]s)$/gm),
      ].map(([, path]) => path);
      const projects = new Set(
        modules.flatMap((path) => /^(apps|libs|services|workflows)\/[^/]+/.exec(path)?.[0] ?? []),
      );
      expect([...projects].sort()).toEqual([
        ...['apps/cli', 'apps/workstation', 'libs/client', 'libs/contracts', 'libs/files', 'libs/machine'],
        ...['libs/pki', 'libs/policy', 'libs/serving', 'libs/token'],
      ]);
      expect(modules).toContain('node_modules/fastify/fastify.js');
      expect(
        modules.filter((path) => /node_modules\/(@nestjs|typeorm|@temporalio|kafkajs|pg)\//.test(path)),
      ).toEqual([]);
    },
  );

  test('each archive matches its checksum, and Windows’ has its own binaries, the page and the licences', () => {
    const sums = ['nross-desk-linux-x64.tar.gz.sha256', 'nross-desk-windows-x64.zip.sha256'];
    expect(
      execFileSync('sha256sum', ['--check', ...sums], { cwd: built, encoding: 'utf8' }).match(/: OK/g),
    ).toHaveLength(2);
    bench.must('python3 -m zipfile -e', { more: [join(built, 'nross-desk-windows-x64.zip'), 'windows'] });
    const binaries = bench.must('find windows -name *.node -o -name *.exe').trim().split('\n').sort();
    expect(binaries).toEqual(['koffi', 'nross-desk.exe'].map((name) => expect.stringContaining(name)));
    for (const file of binaries) expect(bench.read(file).toString('latin1', 0, 2)).toBe('MZ');
    expect(existsSync(bench.path('windows/nross-desk/page/index.html'))).toBe(true);
    const licences = bench.read('windows/nross-desk/THIRD-PARTY-LICENSES.txt').toString();
    for (const name of [
      'Node.js',
      'koffi',
      'hash-wasm',
      'fastify',
      'react',
      '@fontsource-variable/public-sans',
    ])
      expect(licences).toContain(`## ${name}`);
  });
});

describe('the Linux program, unpacked where there is no Node', () => {
  test('its first start opens a page, and saves only a root that was confirmed and that the gateway holds to', async () => {
    const desk = launch();
    await desk.says('not set up yet');
    await eventually(() => expect(bench.read('opened').toString()).toBe(`${own}/workstation/check\n`), 10);
    expect((await call('getDesk')).setup.libraries.map(({ path }) => path)).toContain(softHsm);
    expect(await call('readRoot', { gateway: gatewayUrl })).toMatchObject({ name: 'root', fingerprint });

    const fault = async (changes) =>
      (await call('saveSettings', { ...chosen(), ...changes })).errors[0].message;
    expect(await fault({ gateway: 'http://127.0.0.1' })).toMatch(/https:/);
    expect(await fault({ gateway: `https://127.0.0.1:${port}` })).toMatch(/does not speak HTTPS/);
    expect(await fault({ signsFor: ['http://registry.example'] })).toMatch(/https:/);
    for (const library of [program, `/usr/..${program}`])
      expect(await fault({ library })).toMatch(/--pkcs11/);
    servedRoot = bench.read('other.crt');
    expect(await fault({})).toMatch(/not the one that you confirmed/);
    expect(await fault({ fingerprint: new X509Certificate(servedRoot).fingerprint256 })).toMatch(
      /cannot be trusted/,
    );
    servedRoot = bench.read('root.crt');
    expect(existsSync(settingsFile)).toBe(false);

    expect((await call('saveSettings', chosen())).status).toBe(200);
    await desk.says('The workstation is ready');
    expect(await checks()).toMatchObject({
      library: { state: 'good' },
      root: { state: 'good' },
      gateway: { state: 'good' },
      token: { state: 'bad' },
    });
  });

  test('"token" personalises a SoftHSM2 token through the saved library', () => {
    serial = token('initialise', 'factory-1234').trim();
    bench.write({ 'user.csr': token(`request ${serial}`, 'factory-1234') });
    bench.must('openssl x509 -req -in user.csr -CA root.crt -CAkey root.key -days 30 -out user.crt -subj', {
      more: ['/O=Made-up Bank/GN=Ligaya/SN=Dimaano/CN=mubdld01'],
    });
    const passwords = labelled(token(`install ${serial} user.crt`, 'factory-1234'));
    token(`change-password ${serial}`, passwords['E-token password'], password);
    expect(token('list')).toContain(`${serial}  Ligaya Dimaano (mubdld01)`);
  });

  test('it hashes passwords as "nross" does, so each opens a software token that the other wrote', () => {
    bench.must('nross token initialise TK-1 --tokens soft');
    bench.write({ 'soft.csr': bench.must('nross token request TK-1 --tokens soft') });
    bench.must(
      'openssl x509 -req -in soft.csr -CA root.crt -CAkey root.key -out soft.crt -subj /O=Bank/GN=Ana/SN=Reyes/CN=bnkdar01',
    );
    const first = labelled(bench.must('nross token install TK-1 soft.crt --tokens soft'))['E-token password'];
    expect(() => token('change-password TK-1 --tokens soft', '', 'Piña-4729')).toThrow(
      /Wrong e-token password/,
    );
    token('change-password TK-1 --tokens soft', first, 'Piña-4729');
    expect(bench.run('nross token sign TK-1 soft.crt --tokens soft', { secrets: ['Piña-4729'] }).status).toBe(
      0,
    );
  });

  test('a second start finds the first, and a later one needs no setting up', async () => {
    await start();
    expect(await launch().ended).toEqual({ code: 0, output: expect.stringContaining('already running') });
    expect(await checks()).toMatchObject({ token: { state: 'good' }, permission: { state: 'unknown' } });
    await post('/workstation/api/getState', {}, gatewayUrl);
    expect((await checks()).permission.state).toBe('good');
  });

  test('only its own page changes its settings, and a signing origin gets no other call', async () => {
    await start();
    const before = readFileSync(settingsFile, 'utf8');
    for (const origin of [gatewayUrl, registry, 'https://elsewhere.example', 'null', undefined])
      for (const name of ['saveSettings', 'getSigning', 'agreeToSign'])
        expect(await post(`/workstation/desk/${name}`, { ...chosen(), signsFor: [] }, origin)).toMatchObject({
          code: 'cross-site',
          allows: undefined,
        });
    for (const path of ['/workstation/api/getState', '/api/v1/session'])
      expect(await post(path, {}, registry)).toMatchObject({ code: 'cross-site', allows: undefined });
    for (const origin of [gatewayUrl, own, 'https://elsewhere.example', undefined])
      expect((await post('/workstation/signatures', { message: 'Bid' }, origin)).code).toBe('cross-site');
    expect(readFileSync(settingsFile, 'utf8')).toBe(before);
  });

  test('B.4.2 it signs the one message that the user agreed to, and none that they could not read', async () => {
    await start();
    const ask = (message, signal) => post('/workstation/signatures', { message }, registry, signal);
    const waiting = () => eventually(async () => (await call('getSigning')).waiting.ticket, 10);
    for (const message of ['', 'Pay \u202E001', 'Pay\u0000', 'Pay\uD800', `${passwordReportPrefix}[]`])
      expect((await ask(message)).code).toBe('invalid-input');

    const leaving = new AbortController();
    const first = ask('Bid ₱1', leaving.signal).catch(() => undefined);
    const stale = await waiting();
    expect((await ask('Bid ₱2')).code).toBe('signing-busy');
    leaving.abort();
    await first;
    await eventually(async () => expect((await call('getSigning')).waiting).toBe(null), 10);

    bench.write({ bid: 'Bid ₱50,000,000\r\n' });
    const second = ask('Bid ₱50,000,000\r\n');
    const ticket = await waiting();
    expect((await call('agreeToSign', { ticket: stale, serial, password })).code).toBe('signing-timed-out');
    expect((await call('agreeToSign', { ticket, serial, password })).status).toBe(200);
    bench.write({ 'bid.p7s': Buffer.from((await second).signature, 'base64') });
    bench.must(
      'openssl cms -verify -binary -inform DER -in bid.p7s -content bid -CAfile root.crt -purpose any',
    );
  });

  test('it takes the flags of "nross workstation", and the check names a wrong root', async () => {
    await start(
      '--gateway',
      gatewayUrl,
      '--ca',
      bench.path('other.crt'),
      '--sign-for',
      'https://bids.example/',
    );
    expect(await call('getDesk')).toMatchObject({ setup: null, signsFor: ['https://bids.example'] });
    expect((await checks()).root).toMatchObject({
      state: 'bad',
      remedy: expect.stringContaining('Do not log in'),
    });
  });

  test('with its library gone and its gateway down it still starts, and the check says both', async () => {
    const saved = JSON.parse(readFileSync(settingsFile, 'utf8'));
    writeFileSync(settingsFile, JSON.stringify({ ...saved, library: bench.path('gone.so') }));
    await once(gateway.close(), 'close');
    await start();
    expect(await checks()).toMatchObject({
      library: { state: 'bad', found: expect.stringContaining('gone.so') },
      gateway: { state: 'bad', found: expect.stringContaining('nothing listens') },
    });
  });

  test.each([
    ['{"gateway":', 'not JSON'],
    ['{"gateway":"https://access.example","root":"lost"}', '“root” is missing or wrong'],
  ])('the settings %s are called damaged, and kept until they are replaced', async (content, cause) => {
    rmSync(dirname(settingsFile), { recursive: true, force: true });
    mkdirSync(dirname(settingsFile), { recursive: true });
    writeFileSync(settingsFile, content);
    await launch().says(cause);
    expect((await call('getDesk')).setup.damage).toContain(settingsFile);
    expect(readFileSync(settingsFile, 'utf8')).toBe(content);
  });

  test('a port that another program has is not taken for a running desk', async () => {
    const other = createHttpServer((_, answer) => answer.end('{}'));
    await once(other.listen(port, '127.0.0.1'), 'listening');
    const ended = await launch().ended;
    other.close();
    expect(ended).toEqual({ code: 1, output: expect.stringContaining(`Another program has port ${port}`) });
  });
});
