import { afterAll, expect, test } from '@jest/globals';
import { fastify } from 'fastify';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openJsonLog } from './json-log';
import { problemOf, sendProblem } from './problems';
import { singlePageApp } from './single-page-app';

const folder = mkdtempSync(join(tmpdir(), 'nross-pages-'));
mkdirSync(join(folder, 'assets'));
writeFileSync(join(folder, 'index.html'), '<meta nonce="%NONCE%">');
for (const type of ['js', 'css', 'svg', 'woff2']) writeFileSync(join(folder, 'assets', `a.${type}`), type);
afterAll(() => rmSync(folder, { recursive: true }));

const log = openJsonLog(undefined, 'error');
const server = fastify()
  .setErrorHandler((error, _, reply) => sendProblem(reply, problemOf(error, log)))
  .addHook('onRequest', async (_, reply) => void reply.header('content-security-policy', 'of the server'))
  .get('/outside', () => 'answer')
  .register(singlePageApp, { prefix: '/app', folder, connectsTo: 'http://127.0.0.1:7400' });

async function get(url) {
  const { statusCode: status, headers, body } = await server.inject(url);
  const { date, connection, 'content-length': length, ...rest } = headers;
  expect([date, connection, length]).not.toContain(undefined);
  return { status, headers: rest, body };
}
const safety = { 'referrer-policy': 'no-referrer', 'x-content-type-options': 'nosniff' };

test.each(['/app/', '/app/requests/7', '/app/index.html'])(
  '%s gets the page, under a policy with a nonce of its own',
  async (url) => {
    const { status, headers, body } = await get(url);
    const [, nonce] = /^<meta nonce="(\w{32})">$/.exec(body);
    expect(status).toBe(200);
    expect(headers).toEqual({
      ...safety,
      'content-type': 'text/html; charset=utf-8',
      'cache-control': 'no-store',
      'content-security-policy':
        `default-src 'none';script-src 'self';style-src 'self' 'nonce-${nonce}';img-src 'self' data:;font-src 'self';` +
        "connect-src 'self' http://127.0.0.1:7400;base-uri 'none';form-action 'self';frame-ancestors 'none'",
    });
    expect((await get(url)).body).not.toContain(nonce);
  },
);

test.each([
  ['js', 'text/javascript; charset=utf-8'],
  ['css', 'text/css; charset=utf-8'],
  ['svg', 'image/svg+xml'],
  ['woff2', 'font/woff2'],
])('a .%s asset is %s, and may be kept for a year', async (type, mediaType) => {
  expect(await get(`/app/assets/a.${type}`)).toEqual({
    status: 200,
    body: type,
    headers: {
      ...safety,
      'content-type': mediaType,
      'cache-control': 'max-age=31536000, immutable',
      'content-security-policy': 'of the server',
    },
  });
});

test.each(['missing.js', '', 'a.js/', '..%2Findex.html', 'a.js%00'])(
  'assets/%s is not found, and the answer is a problem',
  async (name) => {
    const { status, body } = await get(`/app/assets/${name}`);
    expect(status).toBe(404);
    expect(JSON.parse(body)).toMatchObject({ code: 'not-found', detail: 'There is no such file.' });
  },
);

test('the server’s other routes are left alone', async () => {
  expect((await get('/outside')).headers).not.toHaveProperty('referrer-policy');
});

test('a server does not start without its page', async () => {
  const unbuilt = fastify().register(singlePageApp, { folder: join(folder, 'assets') });
  await expect(unbuilt.ready()).rejects.toMatchObject({ code: 'ENOENT' });
});
