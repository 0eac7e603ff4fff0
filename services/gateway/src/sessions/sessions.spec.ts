import { expect, jest, test } from '@jest/globals';
import { from, useGateway } from '../gateway.fixture';
import { session } from './session.fixture';

const openSession = jest.fn(() => ({ sessionToken: 'the-secret', session }));
const closeSession = jest.fn(() => ({}));
const { send, logIn } = useGateway({ peers: { openSession, closeSession } });
const credentials = { username: 'ana', password: 'Guess-1' };

test('a login’s token goes in a cookie that scripts and other sites do not get, and not in the body', async () => {
  const { headers, body } = await send('POST /session', { body: credentials });
  expect(headers['set-cookie']).toBe('__Host-nross=the-secret; Path=/; HttpOnly; Secure; SameSite=Strict');
  expect(JSON.parse(body).user.username).toBe('ana');
  expect(body).not.toContain('the-secret');
  expect(openSession.mock.lastCall[0]).toMatchObject({ ...credentials, connection: { address: from.desk } });
});

test('a login cannot name its own connection', async () => {
  const connection = { fingerprint: 'another', address: from.otherDesk };
  const answer = await send('POST /session', { body: { ...credentials, connection } });
  expect(answer.json()).toMatchObject({ status: 422, errors: [{ field: 'connection' }] });
});

test('logging out closes the session and clears the cookie', async () => {
  const ana = logIn('user');
  const { cookies } = await ana.send('DELETE /session');
  expect(cookies).toMatchObject([{ name: '__Host-nross', value: '', maxAge: 0 }]);
  expect(closeSession.mock.lastCall[0]).toEqual({ sessionToken: ana.token });
});
