import { expect, test } from '@jest/globals';
import { Refusal } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { from, outcomeOf, useGateway } from '../gateway.fixture';
import { PkiService } from './pki.service';

const named =
  (what) =>
  ({ number }) => ({ base64: btoa(`${what} ${number ?? 'now'}`) });
const times = { thisUpdate: '2027-01-04T00:00:00Z', nextUpdate: '2027-01-04T01:00:00Z' };
const registered = [];
let isUpgraded = false;
const { service } = useGateway({
  peers: {
    getAuthorityCertificate: named('certificate'),
    registerGatewayCertificate({ pem }) {
      if (!isUpgraded) throw new Refusal('not-found', 'There is no such operation.');
      registered.push(new X509Certificate(pem).subject);
      return {};
    },
    getCrl: named('CRL'),
    answerOcsp: ({ base64 }) => ({ base64, ...times }),
  },
});
const send = (call) => service.get(PkiService).server.inject(call);

test.each([
  ['/ca.crt', 'application/pkix-cert', 'certificate now'],
  ['/ca/2.crt', 'application/pkix-cert', 'certificate 2'],
  ['/ca.crl', 'application/pkix-crl', 'CRL now'],
  ['/ca/2.crl', 'application/pkix-crl', 'CRL 2'],
])('%s is served as %s to anyone, and no cache may keep it', async (url, type, content) => {
  const { headers, body } = await send(url);
  expect([headers['content-type'], body]).toEqual([type, content]);
  expect(headers['cache-control']).toMatch(/^max-age=0,.*must-revalidate/);
});

test('an OCSP request reaches the CA whole, in a body or in a path, however that is escaped', async () => {
  const request = Buffer.from('ab+/ab+/', 'base64');
  const paths = ['/ocsp/ab+/ab+/', '/ocsp/ab%2B%2Fab%2B%2F', '/ocsp//ab%20/ab%20/'];
  for (const call of [{ method: 'POST', url: '/ocsp', body: request }, ...paths]) {
    const { headers, rawPayload } = await send(call);
    expect(rawPayload).toEqual(request);
    expect(headers).toMatchObject({
      'content-type': 'application/ocsp-response',
      expires: 'Mon, 04 Jan 2027 01:00:00 GMT',
    });
  }
});

test('the CA hears of the gateway’s certificate before it answers, and a CA that cannot hear still answers', async () => {
  expect([(await send('/ocsp/abcd')).statusCode, registered]).toEqual([200, []]);
  isUpgraded = true;
  await send('/ocsp/abcd');
  await send('/ocsp/abcd');
  expect(registered).toEqual([expect.stringContaining('CN=gateway.example')]);
});

test('the root is served on both ports, to someone with no e-token', async () => {
  const call = { url: '/root.crt', remoteAddress: from.noToken };
  for (const { headers, body } of [await send(call), await service.app.inject(call)]) {
    expect(headers['content-type']).toBe('application/x-x509-ca-cert');
    expect(new X509Certificate(body).subject).toContain('CN=root.example');
  }
});

test('the API is not served over plain HTTP', async () => {
  expect(outcomeOf(await send('/api/v1/installation'))).toBe('not-found');
});
