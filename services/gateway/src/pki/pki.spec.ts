import { expect, test } from '@jest/globals';
import { outcomeOf, useGateway } from '../gateway.fixture';
import { PkiService } from './pki.service';

const named =
  (what) =>
  ({ number }) => ({ base64: btoa(`${what} ${number ?? 'now'}`) });
const times = { thisUpdate: '2027-01-04T00:00:00Z', nextUpdate: '2027-01-04T01:00:00Z' };
const { service } = useGateway({
  peers: {
    getAuthorityCertificate: named('certificate'),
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

test('the API is not served over plain HTTP', async () => {
  expect(outcomeOf(await send('/api/v1/installation'))).toBe('not-found');
});
