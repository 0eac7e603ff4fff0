import { expect, test } from '@jest/globals';
import { Readable } from 'node:stream';
import { outcomeOf, from, useGateway } from '../gateway.fixture';

const { service, send, logIn } = useGateway({ peers: { markNotificationsRead: () => ({}) } });
const refusals = () => service.published('access.refused');

async function markRead(headers) {
  const answer = await logIn('user').send('POST /notifications/read', {
    headers: { host: 'gateway.example', ...headers },
    body: {},
  });
  expect(answer.headers).not.toHaveProperty('access-control-allow-origin');
  return outcomeOf(answer);
}

test('a change that a browser sends from another site is refused', async () => {
  expect(await markRead({ 'sec-fetch-site': 'cross-site' })).toBe('cross-site');
  expect(await markRead({ 'sec-fetch-site': 'same-site' })).toBe('cross-site');
  expect(await markRead({ origin: 'https://elsewhere.example' })).toBe('cross-site');
  expect(await markRead({ origin: 'null' })).toBe('cross-site');
  expect(await markRead({ origin: 'https://gateway.example' })).toBe(200);
  expect(await markRead({ 'sec-fetch-site': 'same-origin' })).toBe(200);
});

test('a session that ends while a body is held back does not get its call through', async () => {
  const ana = logIn('user');
  const body = new Readable({
    read() {
      ana.end();
      this.push('{}');
      this.push(null);
    },
  });
  const headers = { 'content-type': 'application/json' };
  expect(outcomeOf(await ana.send('POST /notifications/read', { headers, body }))).toBe('not-logged-in');
  // Only a caller who was let in at first is known to the audit log.
  expect((await refusals()).at(-1)).toMatchObject({ userId: ana.id, details: { code: 'not-logged-in' } });
});

test('a refusal is audited with who, what and from where, even if its path holds a NUL', async () => {
  const ana = logIn('user');
  await ana.send('GET /users/a%00');
  expect((await refusals()).at(-1)).toMatchObject({
    actor: { id: ana.id },
    participantId: ana.participantId,
    details: {
      code: 'wrong-role',
      operation: 'getUser',
      parameters: { userId: 'a\ufffd' },
      address: from.desk,
    },
  });
});

test('a stranger is audited once a minute, and not at all for lacking an e-token', async () => {
  const before = (await refusals()).length;
  const audited = async () => (await refusals()).length - before;
  const crossSite = () =>
    send('POST /session', { remoteAddress: from.otherDesk, headers: { origin: 'null' } });

  await send('GET /users', { remoteAddress: from.noToken });
  expect(await audited()).toBe(0);
  await crossSite();
  await crossSite();
  expect(await audited()).toBe(1);
  service.now = new Date(service.now.getTime() + 60_000);
  await crossSite();
  expect(await audited()).toBe(2);
});
