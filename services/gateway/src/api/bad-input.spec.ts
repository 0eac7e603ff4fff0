import { describe, expect, test } from '@jest/globals';
import { problem } from '@nross/contracts';
import { bankId } from '@nross/testing';
import { useGateway } from '../gateway.fixture';

// The stand-ins validate a forwarded call as its owner does, with the contract's `parse`.
const admin = useGateway().logIn('participant-admin');

/** The status, the code and the fields of a problem, from a call that no typed client would make. */
async function refusalOfRaw(method, path, body, headers = {}) {
  const type = body === undefined ? undefined : 'application/json';
  const given = Object.entries({ 'content-type': type, ...headers }).filter(([, value]) => value);
  const answer = await admin.send(`${method} ${path}`, { headers: Object.fromEntries(given), body });
  expect(answer.headers['content-type']).toMatch(/^application\/problem\+json/);
  const { status, code, errors = [] } = problem.parse(JSON.parse(answer.body));
  expect(status).toBe(answer.statusCode);
  return [status, code, ...new Set(errors.map(({ field }) => field))].join(' ');
}

const post = (body, headers) => refusalOfRaw('POST', '/requests', body, headers);
const get = (path, headers) => refusalOfRaw('GET', path, undefined, headers);
const reset = JSON.stringify({ kind: 'password-reset', userId: admin.id });

describe('a body', () => {
  test('that is not a JSON object is refused as malformed', async () => {
    const cutShort = Buffer.from('{"remarks":"\xff', 'latin1');
    for (const body of ['{', '{"a":1,}', '', 'null', '[]', '"text"', '7', '\0', cutShort])
      expect([body, await post(body)]).toEqual([body, '400 malformed-input body']);
  });

  test('that is not UTF-8 is refused, not read with its accents lost', async () => {
    const body = Buffer.from(`{"content":${reset},"remarks":"Niño"}`, 'latin1');
    expect(await post(body)).toBe('400 malformed-input body');
  });

  test('of another content type is refused', async () => {
    for (const type of [
      'text/plain',
      'application/x-www-form-urlencoded',
      'multipart/form-data',
      ';',
      undefined,
    ])
      expect([type, await post('{}', { 'content-type': type })]).toEqual([type, '415 unsupported-type body']);
  });

  test('that is missing has its required fields named', async () => {
    expect(await post(undefined)).toBe('422 invalid-input content');
  });

  test('that nests deeply is refused', async () => {
    expect(await post(`{"content":${'['.repeat(200_000)}${']'.repeat(200_000)}}`)).toBe(
      '413 too-large content',
    );
    expect(await post(`{"paper":${'{"a":'.repeat(100_000)}1${'}'.repeat(100_000)}}`)).toBe(
      '413 too-large paper',
    );
  });

  test('with more values than any form has is refused before they are examined', async () => {
    const content = { kind: 'user-enrolment', users: Array(300_000).fill({}) };
    expect(await post(JSON.stringify({ content }))).toBe('413 too-large content');
  });

  test('with a NUL or half a surrogate pair has the field named', async () => {
    for (const text of ['a\\u0000b', 'a\\ud800b', '\\udc00']) {
      expect(await post(`{"content":${reset},"remarks":"${text}"}`)).toBe('422 invalid-input remarks');
      expect(await post(`{"content":${reset},"${text}":1}`)).toMatch(/^422 invalid-input .+/s);
    }
  });

  test('that reaches for a prototype is refused', async () => {
    expect(await post(`{"content":${reset},"__proto__":{"roles":["auditor"]}}`)).toBe(
      '400 malformed-input body',
    );
    expect(await post(`{"content":{"constructor":{"prototype":{"a":1}}}}`)).toBe('400 malformed-input body');
    expect(await post(`{"content":{"kind":"constructor"}}`)).toBe('422 invalid-input content.kind');
  });
});

describe('a query, a path or a header', () => {
  test('a bad query value has its field named', async () => {
    const queries = [
      'page=0',
      'page=1.5',
      'page=1e99',
      'pageSize=501',
      'pageSize=x',
      'sort=u.id;--',
      'order=up',
    ];
    for (const one of [
      ...queries,
      'role=king',
      'participantId=1',
      'search=a%00b',
      'colour=red',
      'toString=1',
    ])
      expect([one, await get(`/users?${one}`)]).toEqual([one, `422 invalid-input ${one.split('=')[0]}`]);
    expect(await get('/pickups?date=2030-02-30')).toBe('422 invalid-input date');
    expect(await get('/calendar')).toBe('422 invalid-input year');
    expect(await get('/users?__proto__=1')).toBe('422 invalid-input __proto__');
  });

  test('a repeated query key is refused, not half read', async () => {
    for (const one of ['search=a', 'page=1', 'order=asc', `participantId=${bankId}`])
      expect(await get(`/users?${one}&${one}`)).toMatch(`422 invalid-input ${one.split('=')[0]}`);
  });

  test('a bad path value has its field named', async () => {
    for (const value of ['1', '%00', '..%2F..%2Fsession', 'x'.repeat(3000)])
      expect(await get(`/users/${value}`)).toMatch('422 invalid-input userId');
    expect(await get('/certificates/zz')).toBe('422 invalid-input serial');
    expect(await get('/access/Auction%20Bid')).toBe('422 invalid-input function');
  });

  test('an address that cannot be decoded, or names no route, gets a problem too', async () => {
    for (const value of ['%zz', '%ed%a0%80'])
      expect(await get(`/users/${value}`)).toBe('400 malformed-input path');
    expect(await get('/nothing')).toBe('404 not-found');
    expect(await refusalOfRaw('PATCH', '/users', '{}')).toBe('404 not-found');
  });

  test('a bad header is named', async () => {
    const key = { 'idempotency-key': 'k'.repeat(201) };
    expect(await post(`{"content":${reset}}`, key)).toBe('422 invalid-input Idempotency-Key');
    expect(await get('/session', { cookie: '__Host-nross=%; ;=' })).toBe('401 not-logged-in');
  });
});
