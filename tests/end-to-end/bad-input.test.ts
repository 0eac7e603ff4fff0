import { beforeAll, describe, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api, problem, routeOf } from '@nross/contracts';
import { createSigningRequest, generateKey, keySigner } from '@nross/pki';
import { isOfficerRole, largestFile, treasuryId } from '@nross/policy';
import fc from 'fast-check';
import { z } from 'zod';
import { outcomeOf, sampleCalls } from '../support/sample-calls';
import { eventually, onboardBank, onboardingForm, refusalOf, useSharedOffice } from '../support/sandbox';

let office, bank, admin, auditor;
useSharedOffice((shared) => (office = shared));

const bankName = `Bangko 100%_Parañaque O'Hara :word0 \\`;

beforeAll(async () => {
  bank = await onboardBank(office, [], { participant: { name: bankName } });
  [admin, auditor] = [await office.seatOf(bank.admin), await office.holder('auditor')];
});

/** The status, the code and the fields of a problem, from a call that no typed client would make. */
async function refusalOfRaw(method, path, body, headers = {}) {
  const answer = await admin.send({
    method,
    path: `/api/v1${path}`,
    headers: { 'content-type': body === undefined ? undefined : 'application/json', ...headers },
    body,
  });
  expect(answer.headers['content-type']).toMatch(/^application\/problem\+json/);
  const { status, code, errors = [] } = problem.parse(JSON.parse(answer.body));
  expect(status).toBe(answer.status);
  return [status, code, ...new Set(errors.map(({ field }) => field))].join(' ');
}

const post = (body, headers) => refusalOfRaw('POST', '/requests', body, headers);
const get = (path, headers) => refusalOfRaw('GET', path, undefined, headers);

describe('a body', () => {
  test('that is too large is refused, however large it is', async () => {
    for (const size of [1_100_000, 30_000_000])
      expect(await post(JSON.stringify({ remarks: 'x'.repeat(size) }))).toBe('413 too-large body');
  });

  test('may hold an attachment of 10 MB, and not a byte more', async () => {
    const upload = (size) =>
      admin.call(api.uploadAttachment, {
        fileName: 'a.pdf',
        base64: Buffer.alloc(size, '%PDF-').toString('base64'),
      });

    expect((await upload(largestFile)).size).toBe(largestFile);
    expect(await refusalOf(upload(largestFile + 1))).toMatchObject({
      status: 413,
      errors: [{ field: 'base64' }],
    });
  });
});

describe('a query, a path or a header', () => {
  test('an empty query value, as a form sends it, is no filter', async () => {
    await eventually(async () => {
      expect((await admin.call(api.listRenewals, { search: '', state: '', maxDays: '' })).total).toBe(2);
    });
  });

  test('a bad header is named', async () => {
    expect(await get('/session', { 'x-padding': 'x'.repeat(20_000) })).toBe('413 too-large headers');
  });

  test('the CA’s plain HTTP port answers rubbish without failing', async () => {
    const { pki } = await office.stage.folder.readEndpoints();
    const answer = async (path, body) => {
      const response = await fetch(pki + path, { method: body ? 'POST' : 'GET', body });
      return response.ok ? Buffer.from(await response.bytes()).toString('hex') : (await response.json()).code;
    };
    const malformedRequest = '30030a0101';

    expect(await answer('/ocsp', 'rubbish')).toBe(malformedRequest);
    expect(await answer('/ocsp/%00')).toBe(malformedRequest);
    expect(await answer('/ocsp/%zz')).toBe('malformed-input');
    expect(await answer('/ocsp', 'x'.repeat(20_000))).toBe('too-large');
    expect(await answer('/ca.key')).toBe('not-found');
  });
});

describe('valid calls, spoiled in one place', () => {
  const texts = [
    '',
    ' ',
    '\0',
    'a\ud800',
    '\u202eabc',
    `';--`,
    ':now',
    '$1',
    '💥',
    '-1',
    '9'.repeat(400),
    'x'.repeat(3000),
  ];
  const dates = ['0000-00-00', '2100-02-29', '9999-12-31T23:59:60Z', '2199-12-31T23:59:59.999999999-23:59'];
  const values = [undefined, null, true, 0, -1, 0.5, 2 ** 31, 1e308, [], [[]], [null], {}, { length: 1e9 }];

  const pathsIn = (value) =>
    Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) => [
      [key],
      ...pathsIn(inner).map((path) => [key, ...path]),
    ]);

  function replaced(value, [key, ...rest], poison) {
    return Object.assign(structuredClone(value), {
      [key]: rest.length ? replaced(value[key], rest, poison) : poison,
    });
  }

  async function spoil(seat, endpoint, input, numRuns) {
    const { hasBody, pathParameters } = routeOf(endpoint);
    const spoilings = fc.constantFrom(...pathsIn(input)).chain((path) => {
      const inAddress = !hasBody || pathParameters.includes(path[0]);
      const poisons = [...texts, ...dates, ...values].filter(
        (one) => !inAddress || (typeof one === 'string' && one !== '' && one.isWellFormed()),
      );
      return fc.tuple(fc.constant(path), fc.constantFrom(...poisons));
    });
    const attempts = fc
      .sample(spoilings, { seed: 1, numRuns, unbiased: true })
      .map(async ([path, poison]) => {
        const spoiled = replaced(input, path, poison);
        const { status, errors = [] } = await outcomeOf(seat.call(endpoint, spoiled));
        const field = path.join('.');
        const named = errors.some(
          (error) => error.field.startsWith(field) || field.startsWith(`${error.field}.`),
        );
        const verdict = endpoint.input.safeParse(spoiled).success ? status < 500 : status === 422 && named;
        expect({ call: endpoint.name, field, poison, status, errors, verdict }).toMatchObject({
          verdict: true,
        });
      });
    await Promise.all(attempts);
  }

  test('every endpoint names the spoiled field in a 4xx problem, and never fails', async () => {
    const { password } = await office.people.find(bank.admin.username);
    const calls = { ...sampleCalls(), changePassword: { currentPassword: password, newPassword: 'short' } };
    calls.reportTokenPassword.applicationPassword = password;
    for (const endpoint of Object.values(api).filter(({ name }) => Object.keys(calls[name]).length > 0)) {
      const role = Array.isArray(endpoint.permission) ? endpoint.permission[0] : 'participant-admin';
      const seat = await office.holder(role, isOfficerRole(role) ? treasuryId : bank.id);
      // Five wrong current passwords would lock the account.
      await spoil(
        seat,
        endpoint,
        calls[endpoint.name],
        [api.changePassword, api.reportTokenPassword].includes(endpoint) ? 4 : 8,
      );
    }
  });

  test('so does every kind of request', async () => {
    const { userId } = bank.admin;
    const reason = 'A reason.';
    const [workstations, representatives] = [['10.0.0.0/8'], [{ name: 'Isko Lacson' }]];
    const contents = [
      onboardingForm([], { workstations, representatives }),
      { kind: 'user-enrolment', users: [madeUp('Isko//Lacson', ['user'], ['auction.bid'])] },
      { kind: 'certificate-renewal', userIds: [userId] },
      { kind: 'token-replacement', userId, ground: 'damaged' },
      { kind: 'certificate-reissue', userId, ground: 'expired' },
      { kind: 'certificate-revocation', userIds: [userId], ground: 'transferred' },
      { kind: 'profile-amendment', userId, add: ['auction.bid'], remove: [] },
      { kind: 'password-reset', userId },
      {
        kind: 'participant-details',
        name: 'B',
        workstations,
        representatives,
        users: [{ userId, middleName: 'M' }],
      },
      ...['suspension', 'reinstatement', 'termination'].map((change) => ({
        kind: `participant-${change}`,
        reason,
      })),
      {
        kind: 'group-profile',
        code: 'trust',
        name: 'T',
        letter: 'u',
        functions: ['a'],
        newFunctions: [{ code: 'a', name: 'A' }],
      },
      { kind: 'continuity-access', from: '2150-03-02T00:00:00Z', until: '2150-03-03T00:00:00Z', reason },
    ];
    for (const content of contents) await spoil(admin, api.submitRequest, { content }, 8);
  });

  test('a signing request that is damaged, or has a NUL beside it, is refused and leaves the step open', async () => {
    const users = [madeUp('Mara//Silang', ['user'])];
    const enrolment = await office.submit(bank.id, { kind: 'user-enrolment', users });
    const [task] = (await office.carry(enrolment, { until: 'issue' })).tasks;
    const [, issuer] = await office.whoMayTake(task);
    const [tokenSerial] = await office.stock(issuer);
    const good = await createSigningRequest(keySigner(await generateKey('p-256')));

    for (const csr of ['rubbish', good.slice(0, 150), `${good}\0`, `\ud800${good}`]) {
      const refusal = await refusalOf(issuer.call(api.issue, { taskId: task.id, tokenSerial, csr }));
      expect(refusal).toMatchObject({ status: 422, errors: [{ field: 'csr' }] });
    }
    expect((await office.carry(enrolment)).status).toBe('completed');
  });
});

describe('lists', () => {
  // The requests service's specs try its lists in the same ways.
  const lists = Object.values(api).filter(
    ({ service, input }) => service !== 'requests' && 'sort' in input.shape,
  );
  const fieldsOf = ({ input }) => z.toJSONSchema(input, { io: 'input' });

  /** Each value of a choice, or one value of any other field. */
  function valuesOf(endpoint, field) {
    const { properties, $defs } = fieldsOf(endpoint);
    const schema = $defs?.[properties[field].$ref?.split('/').at(-1)] ?? properties[field];
    const byFormat = { uuid: bank.id, 'date-time': new Date().toISOString() };
    return schema.enum ?? [byFormat[schema.format] ?? (schema.type === 'integer' ? 2 : 'a')];
  }

  test('every list takes each of its sorts and filters', async () => {
    const officer = await office.holder('user-administrator');
    for (const endpoint of lists) {
      for (const field of Object.keys(endpoint.input.shape)) {
        for (const value of valuesOf(endpoint, field)) {
          const outcome = await outcomeOf(officer.call(endpoint, { [field]: value, pageSize: 2 }));
          expect([endpoint.name, field, value, outcome]).toEqual([
            endpoint.name,
            field,
            value,
            { status: 200 },
          ]);
        }
      }
    }
  });

  test('each order is the reverse of the other, and pages neither overlap nor skip', async () => {
    for (const endpoint of [api.listUsers, api.listCertificates, api.listTokens]) {
      for (const sort of valuesOf(endpoint, 'sort')) {
        const keys = async (more) =>
          (await admin.call(endpoint, { sort, pageSize: 500, ...more })).items.map(
            ({ id, serial }) => id ?? serial,
          );
        await eventually(async () => {
          const rising = await keys({ order: 'asc' });
          expect(rising.length).toBeGreaterThan(2);
          expect(await keys({ order: 'desc' })).toEqual(rising.toReversed());
          expect(await keys({ order: 'asc', page: 2, pageSize: 2 })).toEqual(rising.slice(2, 4));
        }, 5);
      }
    }
  });

  test('a search takes %, _ and quotes as they are, and ignores case and accents', async () => {
    const signatory = await office.seatOf(bank.signatory);
    // These two do not hold the participant's name.
    const unnamed = [api.listNotifications, api.listProfiles];
    for (const endpoint of lists.filter((one) => !unnamed.includes(one))) {
      const seat = endpoint === api.listAuditEntries ? auditor : signatory;
      const finds = async (search) => [
        endpoint.name,
        search,
        (await seat.call(endpoint, { search })).total > 0,
      ];
      for (const search of [bankName, `100%_PARANAQUE o'hara`, 'parañaque'.normalize('NFD')])
        await eventually(async () => expect(await finds(search)).toEqual([endpoint.name, search, true]), 5);
      for (const search of ['Bangk%o', 'Bangk_', `'OR'1'='1`])
        expect(await finds(search)).toEqual([endpoint.name, search, false]);
    }
    for (const endpoint of unnamed)
      expect((await signatory.call(endpoint, { search: `%_'ñ` })).total).toBe(0);
    expect(
      (await signatory.call(api.listProfiles, { search: bank.admin.username.toUpperCase() })).total,
    ).toBe(1);
  });
});
