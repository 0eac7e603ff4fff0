import { expect, jest, test } from '@jest/globals';
import { from, outcomeOf, useGateway } from '../gateway.fixture';

const listRenewals = jest.fn(() => ({ items: [], total: 0 }));
const downloadAttachment = () => ({
  fileName: `Niño's (1).pdf`,
  mediaType: 'application/pdf',
  base64: btoa('%PDF-'),
});
const { service, logIn } = useGateway({ peers: { listRenewals, downloadAttachment } });
const admin = logIn('participant-admin');

test('a call is forwarded in its caller’s name, without the filters that were left blank', async () => {
  const headers = { 'idempotency-key': 'once' };
  const answer = await admin.send('GET /renewals?search=&maxDays=&minDays=3', { headers });
  const [query, caller] = listRenewals.mock.lastCall;

  expect(answer.json()).toEqual({ items: [], total: 0 });
  expect(query.minDays).toBe(3);
  expect(query).not.toHaveProperty('maxDays');
  expect(caller).toMatchObject({ id: admin.id, roles: ['participant-admin'], idempotencyKey: 'once' });
  expect(caller.address).toBe(from.desk);
});

test('a file is sent as an attachment, which is neither cached nor sniffed', async () => {
  const { headers, body } = await admin.send(`GET /attachments/${admin.id}`);
  expect(body).toBe('%PDF-');
  expect(headers).toMatchObject({
    'content-type': 'application/pdf',
    'content-disposition': `attachment; filename*=UTF-8''Ni%C3%B1o%27s%20%281%29.pdf`,
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
  });
});

test('any path outside the API gets the console, without a session', async () => {
  expect((await service.app.inject({ url: '/requests/7' })).body).toBe('The console');
  expect(outcomeOf(await service.app.inject({ url: '/api/v2/users' }))).toBe('not-found');
});
