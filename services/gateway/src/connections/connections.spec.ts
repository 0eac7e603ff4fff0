import { expect, test } from '@jest/globals';
import { addDays } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { from, newCertificate, outcomeOf, useGateway } from '../gateway.fixture';
import { ExpiryWarningService } from './expiry-warning.service';

/** The identity service answers with the connection that it was told of. */
const { service, send } = useGateway({
  peers: {
    recogniseToken: ({ connection }) => ({
      name: connection.fingerprint,
      participantName: connection.address,
      firstLogin: false,
    }),
  },
});
const { cert } = await newCertificate();
const forwarded = {
  'x-client-certificate': encodeURIComponent(cert),
  'x-client-address': '::ffff:198.51.100.7',
};
const checkToken = (remoteAddress, headers) => send('GET /token', { remoteAddress, headers });

test('a configured proxy speaks for the certificate and the address that it forwards', async () => {
  expect((await checkToken(from.proxy, forwarded)).json()).toMatchObject({
    name: new X509Certificate(cert).fingerprint256.replaceAll(':', '').toLowerCase(),
    participantName: '198.51.100.7',
  });
});

test('nobody else chooses their own address', async () => {
  const answer = await checkToken(from.desk, { 'x-client-address': '198.51.100.7' });
  expect(answer.json().participantName).toBe(from.desk);
});

test.each([
  ['from a desk', from.desk, {}, 'untrusted-proxy'],
  ['from a machine without a certificate', from.noToken, {}, 'untrusted-proxy'],
  ['without an address', from.proxy, { 'x-client-address': 'somewhere' }, 'untrusted-proxy'],
  ['empty', from.proxy, { 'x-client-certificate': '' }, 'token-missing'],
  ['unreadable', from.proxy, { 'x-client-certificate': '%zz' }, 'token-unknown'],
])('a certificate that is forwarded %s is refused', async (_, address, headers, code) => {
  expect(outcomeOf(await checkToken(address, { ...forwarded, ...headers }))).toBe(code);
});

test('the gateway warns of its own certificate’s expiry only when that is near, and once a week', async () => {
  const warnings = async () => {
    await service.get(ExpiryWarningService).warn();
    return (await service.published('installation.expiring')).length;
  };
  expect(await warnings()).toBe(0);
  service.now = addDays(service.now, 390);
  expect([await warnings(), await warnings()]).toEqual([1, 1]);
  service.now = addDays(service.now, 7);
  expect(await warnings()).toBe(2);
});
