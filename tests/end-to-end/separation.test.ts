import { beforeAll, describe, expect, test } from '@jest/globals';
import { madeUp, sampleScan } from '@nross/sandbox';
import { ApiClient } from '@nross/client';
import { activities, api, lookups, routeOf, serviceNames } from '@nross/contracts';
import { isOfficerRole, treasuryId } from '@nross/policy';
import { SignJWT, UnsecuredJWT } from 'jose';
import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { insidesOf, query } from '../support/insides';
import { namesWithout, nowhere, outcomesOf, sampleCalls } from '../support/sample-calls';
import { eventually, onboardBank, refusalOf, useSharedOffice } from '../support/sandbox';

let office, ours, theirs, ids, insides;
useSharedOffice((shared) => (office = shared));

const endpoints = Object.values(api);
const changes = endpoints.filter((endpoint) => routeOf(endpoint).method !== 'GET');
const seatAs = (role, bank = ours) => office.holder(role, isOfficerRole(role) ? treasuryId : bank.id);
/** An unknown field stops a call that is let in, before it has any effect. */
const knock = (seat, some) => outcomesOf(seat, some, sampleCalls(), { knock: 1 });

beforeAll(async () => {
  insides = await insidesOf(office.stage.folder.path);
  ours = await onboardBank(office, [madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid'])]);
  theirs = await onboardBank(office, [], { participant: { investorType: 'custodian' } });

  const admin = await seatAs('participant-admin', theirs);
  const { id: attachmentId } = await admin.call(api.uploadAttachment, sampleScan());
  const content = { kind: 'user-enrolment', users: [madeUp('Isko//Lacson', ['user'])] };
  const request = await admin.call(api.submitRequest, { content, attachmentIds: [attachmentId] });
  const { user } = await admin.call(api.getSession, {});
  ids = {
    participantId: theirs.id,
    userId: user.id,
    requestId: request.id,
    taskId: request.tasks[0].id,
    attachmentId,
    certificateSerial: user.certificate.serial,
    tokenSerial: user.certificate.tokenSerial,
  };
});

test('every endpoint has a sample call, which its schema accepts', () => {
  const calls = sampleCalls();
  expect(
    endpoints.filter(({ name, input }) => !input.safeParse(calls[name]).success).map(({ name }) => name),
  ).toEqual([]);
});

describe('two participants', () => {
  const takingIds = () =>
    endpoints.filter(
      ({ name }) => JSON.stringify(sampleCalls(ids)[name]) !== JSON.stringify(sampleCalls()[name]),
    );

  test('another participant’s id is refused everywhere, exactly as one that does not exist', async () => {
    const before = await office.read(ids.requestId);
    for (const role of ['participant-admin', 'signatory', 'user']) {
      const seat = await seatAs(role);
      const about = (whose) => outcomesOf(seat, takingIds(), sampleCalls(whose));
      const outcomes = await about(ids);

      expect(outcomes).toEqual(await about(nowhere));
      expect(namesWithout(outcomes, 'not-found', 'wrong-role')).toEqual([]);
    }
    expect((await office.read(ids.requestId)).tasks).toEqual(before.tasks);
  });

  test('the same ids open for their owner', async () => {
    const reads = takingIds().filter((one) => !changes.includes(one) && one !== api.listAuditEntries);
    const outcomes = await outcomesOf(await seatAs('signatory', theirs), reads, sampleCalls(ids));
    expect(Object.entries(outcomes).filter(([, { status }]) => status !== 200)).toEqual([]);
  });

  test('no list shows anything of another participant, whatever is searched for', async () => {
    const marks = [
      ...Object.values(ids),
      theirs.shortName + 'c',
      `Parañaque ${theirs.shortName}`,
      // Their group profile. The investor types' names are open to all.
      '"letter":"c"',
    ];
    const { slots } = await (await seatAs('signatory')).call(api.listPickupSlots, {});
    const manilaDay = (moment) => new Date(moment).toLocaleDateString('sv', { timeZone: 'Asia/Manila' });
    const days = new Set([Date.now(), slots[1].slot].map(manilaDay));
    const lists = endpoints.filter(
      ({ name, input }) => /^list|Figures$/.test(name) && input.safeParse({}).success,
    );

    async function revealing(seat) {
      const names = [];
      for (const endpoint of lists) {
        const queries = [{}, { search: theirs.shortName }, { userId: ids.userId }, { holderId: ids.userId }]
          .concat([...days].map((date) => ({ date })))
          .filter((one) => endpoint.input.safeParse(one).success);
        const answers = await Promise.all(queries.map((one) => seat.call(endpoint, one).catch(String)));
        if (marks.some((mark) => JSON.stringify(answers).includes(mark))) names.push(endpoint.name);
      }
      return names;
    }

    // A signatory sees neither the officers' lists nor a colleague's own pickups.
    const all = lists
      .map(({ name }) => name)
      .filter((name) => !/PickupSlots|OwnPickups|AuditEntries|Personalisations/.test(name));
    await eventually(async () => expect(await revealing(await seatAs('signatory', theirs))).toEqual(all));
    for (const role of ['participant-admin', 'signatory', 'user'])
      expect(await revealing(await seatAs(role))).toEqual([]);
  });

  test('a participant’s own request can name neither another’s user nor another’s attachment', async () => {
    const admin = await seatAs('participant-admin');
    const { userId, attachmentId } = ids;
    const forms = {
      'content.userId': [
        { kind: 'password-reset', userId },
        { kind: 'token-replacement', userId, ground: 'lost' },
        { kind: 'certificate-reissue', userId, ground: 'compromised' },
        { kind: 'profile-amendment', userId, add: ['holdings.view'] },
      ],
      'content.userIds.0': [
        { kind: 'certificate-renewal', userIds: [userId] },
        { kind: 'certificate-revocation', userIds: [userId], ground: 'resigned' },
      ],
      'content.users.0.userId': [{ kind: 'participant-details', users: [{ userId, givenName: 'Mara' }] }],
      'attachmentIds.0': [{ kind: 'password-reset', userId: ours.users[0].userId }],
    };
    for (const [field, contents] of Object.entries(forms)) {
      for (const content of contents) {
        const refusal = await refusalOf(
          admin.call(api.submitRequest, { content, attachmentIds: [attachmentId] }),
        );
        expect(refusal).toMatchObject({ code: 'invalid-input', errors: [{ field }] });
      }
    }
  });

  test('an upload that is on no request yet is its uploader’s alone', async () => {
    const admin = await seatAs('participant-admin');
    const { id: attachmentId } = await admin.call(api.uploadAttachment, sampleScan());

    expect(await admin.call(api.downloadAttachment, { attachmentId })).toEqual({
      ...sampleScan(),
      mediaType: 'application/pdf',
    });
    for (const seat of [await seatAs('signatory'), await seatAs('participant-admin', theirs)])
      expect((await refusalOf(seat.call(api.downloadAttachment, { attachmentId }))).code).toBe('not-found');
  });

  test('nobody marks another person’s notifications as read', async () => {
    const owner = await seatAs('signatory', theirs);
    const { items, unread } = await owner.call(api.listNotifications, { status: 'unread' });
    await (await seatAs('signatory')).call(api.markNotificationsRead, { ids: items.map(({ id }) => id) });

    expect(unread).toBeGreaterThan(0);
    expect((await owner.call(api.listNotifications, {})).unread).toBeGreaterThanOrEqual(unread);
  });
});

describe('roles', () => {
  test('an Auditor or a User changes nothing but what is their own', async () => {
    for (const role of ['auditor', 'user']) {
      const seat = await seatAs(role);
      const outcomes = await knock(
        seat,
        changes.filter((one) => one !== api.logOut),
      );
      const open = namesWithout(outcomes, 'wrong-role');

      // Verifying a signature is a POST only because of its size.
      expect(open).toEqual([
        'logIn',
        'changePassword',
        'recordTokenReset',
        'challengeToken',
        'reportTokenPassword',
        'reportToken',
        'markNotificationsRead',
        'verifySignature',
      ]);
      const report = seat.call(api.reportToken, { userId: ours.admin.userId, ground: 'lost' });
      expect((await refusalOf(report)).code).toBe('wrong-role');
    }
  });

  test('a User sees their own profile, and not a colleague’s', async () => {
    const seat = await seatAs('user');
    expect((await seat.call(api.getProfile, { userId: ours.users[0].userId })).functions).toEqual([
      'auction.bid',
    ]);
    expect((await refusalOf(seat.call(api.getProfile, { userId: ours.admin.userId }))).code).toBe(
      'not-found',
    );
  });

  test('without an e-token, only the descriptions of the API and the installation, logging out and a desk’s permit answer', async () => {
    const client = new ApiClient(office.stage.gateway);
    const open = namesWithout(await knock(client, endpoints), 'token-missing');
    await client.close();

    expect(open).toEqual(['getOpenApi', 'getInstallation', 'logOut', 'recordTokenReset']);
  });
});

describe('other sites', () => {
  const markRead = async (headers) => {
    const answer = await (
      await seatAs('user')
    ).send({
      method: 'POST',
      path: '/api/v1/notifications/read',
      headers: { 'content-type': 'application/json', ...headers },
      body: '{}',
    });
    expect(answer.headers).not.toHaveProperty('access-control-allow-origin');
    return answer.headers['x-nross-code'] ?? answer.status;
  };

  test('B.1.1 a forwarded certificate is not believed from an ordinary caller', async () => {
    const { pem } = await (
      await seatAs('auditor')
    ).call(api.getCertificate, { serial: ids.certificateSerial });
    const forwarded = { 'x-client-certificate': encodeURIComponent(pem), 'x-client-address': '127.0.0.1' };
    expect(await markRead(forwarded)).toBe('untrusted-proxy');
  });
});

describe('behind the gateway', () => {
  const caller = {
    id: nowhere.userId,
    username: 'a',
    name: 'A',
    participantId: treasuryId,
    roles: ['auditor'],
  };

  const pass = (issuer, { name }, { key = insides.secrets.signingKeys[issuer], expires = '30s' } = {}) =>
    new SignJWT({ caller, iss: issuer, aud: name })
      .setProtectedHeader({ alg: 'EdDSA' })
      .setExpirationTime(expires)
      .sign(typeof key === 'string' ? createPrivateKey(key) : key);

  async function callDirectly({ service, name }, token) {
    const { status } = await fetch(`http://127.0.0.1:${insides.ports[service]}/operations/${name}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...(token && { 'x-nross-pass': token }) },
      body: '{}',
    });
    return status;
  }

  test('no service answers a call without a pass', async () => {
    const operations = [api, lookups, activities].flatMap((table) => Object.values(table));
    for (const operation of operations.filter(({ service }) => service !== 'gateway'))
      expect([operation.name, await callDirectly(operation)]).toEqual([operation.name, 401]);
  });

  test('a pass counts only if it is fresh, for that operation, and signed by a service that may call it', async () => {
    const { listUsers } = api;
    const key = generateKeyPairSync('ed25519').privateKey;
    const unsigned = new UnsecuredJWT({ caller, iss: 'gateway', aud: 'listUsers' }).encode();

    expect(await callDirectly(listUsers, await pass('gateway', listUsers))).toBe(200);
    expect(await callDirectly(listUsers, await pass('gateway', listUsers, { key }))).toBe(401);
    expect(await callDirectly(listUsers, await pass('gateway', listUsers, { expires: '-1s' }))).toBe(401);
    expect(await callDirectly(listUsers, await pass('gateway', api.listParticipants))).toBe(401);
    expect(await callDirectly(listUsers, await pass('requests', listUsers))).toBe(401);
    expect(await callDirectly(listUsers, unsigned)).toBe(401);
    for (const operation of [lookups.preparePassword, activities.issueCertificate])
      expect(await callDirectly(operation, await pass('gateway', operation))).toBe(401);
  });

  test('each service’s database role reaches its own schema, and no other', async () => {
    for (const service of serviceNames) {
      const attempt = (sql) =>
        query(insides.databaseUrl(service), sql).then(
          () => 'allowed',
          ({ code }) => code,
        );
      for (const owner of serviceNames) {
        const outcome = await attempt(`SELECT FROM ${owner.replace('-', '_')}.outbox LIMIT 1`);
        expect([service, owner, outcome]).toEqual([service, owner, owner === service ? 'allowed' : '42501']);
      }
      expect(await attempt('CREATE TABLE public.shared ()')).toBe('42501');
    }
  });
});
