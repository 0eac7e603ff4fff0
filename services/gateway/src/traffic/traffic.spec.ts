import { expect, test } from '@jest/globals';
import { from, outcomeOf, useGateway } from '../gateway.fixture';

const { send } = useGateway({ limits: { callsPerMinute: 3, loginsPerMinute: 1 }, each: true });

test('an address that calls too often is told when to retry, and others are not held up', async () => {
  for (let call = 0; call < 3; call++) expect(outcomeOf(await send('GET /installation'))).toBe(200);
  const refused = await send('GET /installation');

  expect(outcomeOf(refused)).toBe('too-many-calls');
  expect(Number(refused.headers['retry-after'])).toBeGreaterThan(0);
  expect(outcomeOf(await send('GET /installation', { remoteAddress: from.otherDesk }))).toBe(200);
});

test('logins have a lower limit, which behind a proxy counts for each caller’s address', async () => {
  const logIn = async (address) =>
    outcomeOf(
      await send('POST /session', { remoteAddress: from.proxy, headers: { 'x-client-address': address } }),
    );
  expect(await logIn('198.51.100.1')).toBe('token-missing');
  expect(await logIn('198.51.100.1')).toBe('too-many-calls');
  expect(await logIn('198.51.100.2')).toBe('token-missing');
});
