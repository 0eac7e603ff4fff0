import { afterAll, describe, expect, test } from '@jest/globals';
import { allChecksPass, madeUp } from '@nross/sandbox';
import { personalise, Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { Agent, get } from 'node:https';
import { json } from 'node:stream/consumers';
import { insidesOf, query } from '../support/insides';
import { eventually, onboardingForm, refusalOf, useSharedOffice } from '../support/sandbox';

let office;
useSharedOffice((shared) => (office = shared));

const file = (...parts) => office.stage.folder.file(...parts);

// One story, told in order: each test goes on from the last. openssl.test.ts has OpenSSL judge the same path.
describe('from enrolment to revocation', () => {
  const form = onboardingForm();
  const { shortName } = form.participant;
  const username = `${shortName}dnrp03`;
  const chosen = { token: 'Tubig-at-Bato-71', application: 'Ulan#sa#Gabi-28' };
  const initial = {};
  let bankId, enrolment, revocation, userId, tokenSerial, serial, seat, connection, resumable;
  afterAll(() => Promise.all([seat?.close(), connection?.destroy()]));

  const taskOf = async ({ id }) => (await office.settled(id)).tasks[0];

  async function bid(agent) {
    const url = `${office.stage.gateway.url}/api/v1/access/auction.bid`;
    const call = get(url, { agent, ca: office.stage.gateway.ca, headers: { cookie: seat.cookie } });
    call.once('socket', (socket) => socket.on('session', (session) => (resumable ??= session)));
    const [answer] = await once(call, 'response');
    const { socket, statusCode: status } = answer;
    return { socket, resumed: socket.isSessionReused(), status, code: (await json(answer)).code };
  }

  test('B.4.5.1.2 a participant is onboarded from a paper form', async () => {
    // The admin is a signatory too, so that only the rule of two people stops her approving her own request.
    form.users[0].roles.push('signatory');
    const request = await office.carry(await office.record(undefined, form));
    bankId = request.participantId;

    expect(request).toMatchObject({ status: 'completed', channel: 'paper' });
    const { participant } = await (await office.seatOf(request.users[0])).call(api.getSession, {});
    expect(participant).toMatchObject({ id: bankId, name: form.participant.name, status: 'active' });
  });

  test('C.1.1 the person who prepared a request cannot approve it', async () => {
    const users = [madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid'])];
    enrolment = await office.submit(bankId, { kind: 'user-enrolment', users });
    const admin = await office.holder('participant-admin', bankId);

    const refusal = await refusalOf(admin.call(api.approve, { taskId: enrolment.tasks[0].id }));
    expect(refusal).toMatchObject({ status: 403, code: 'same-person', clause: 'C.1.1' });
  });

  test('B.4.5 a step cannot be taken before its turn, by the wrong role, or twice', async () => {
    const taskId = enrolment.tasks[0].id;
    const endorser = await office.holder('approving-officer');
    const signatory = await office.seatOf({ username: `${shortName}drut02` });

    expect((await refusalOf(endorser.call(api.endorse, { taskId }))).code).toBe('wrong-step');
    expect((await refusalOf(endorser.call(api.reject, { taskId, reason: 'No.' }))).code).toBe('wrong-role');
    const approved = await signatory.call(api.approve, { taskId });
    expect(approved.tasks).toMatchObject([{ step: 'evaluate' }]);
    expect((await refusalOf(signatory.call(api.approve, { taskId }))).code).toBe('wrong-step');
  });

  test('B.2.2 once endorsed, the user has a username by the convention, a profile and a password', async () => {
    const evaluator = await office.holder('user-administrator');
    await evaluator.call(api.evaluate, { taskId: (await taskOf(enrolment)).id, checks: allChecksPass });
    const endorser = await office.holder('approving-officer');
    await endorser.call(api.endorse, { taskId: (await taskOf(enrolment)).id });
    const task = await taskOf(enrolment);
    const created = await evaluator.call(api.createApplicationPassword, { taskId: task.id });
    [userId, initial.password] = [task.userId, created.password];

    expect(created.username).toBe(username);
    const { items } = await evaluator.call(api.listUsers, { participantId: bankId, sort: 'username' });
    expect(items.map((user) => user.username.slice(4))).toEqual(['dlbm01', 'dnrp03', 'drut02']);
    expect((await evaluator.call(api.getProfile, { userId })).functions).toEqual(['auction.bid']);
  });

  test('B.4.5.1.2.2 a token is personalised, with the accented names in its certificate', async () => {
    const issuer = await office.holder('system-administrator');
    [tokenSerial] = await office.stock(issuer);
    const owner = await issuer.call(api.getUser, { userId });
    const order = { taskId: (await taskOf(enrolment)).id, tokenSerial };
    const { certificate, ...passwords } = await personalise(issuer, office.tokens, owner, order);
    Object.assign(initial, passwords);

    serial = (await issuer.call(api.getUser, { userId })).certificate.serial;
    const { subject, serialNumber } = new X509Certificate(certificate);
    expect(subject).toBe(`C=PH\nO=Bangko Parañaque ${shortName}\nGN=Niño Reyes\nSN=Peñaflor\nCN=${username}`);
    expect(serialNumber).toBe(serial);
  });

  test('B.4.6.1.2 the pickup is booked and the hand-over recorded, which completes the request', async () => {
    const steps = [];
    const { status } = await office.carry(enrolment, { onStep: ({ step }) => void steps.push(step) });

    expect({ status, steps }).toEqual({ status: 'completed', steps: ['book-pickup', 'hand-over'] });
    const token = await (await office.holder('auditor')).call(api.getToken, { serial: tokenSerial });
    expect(token).toMatchObject({ status: 'held', holderId: userId, certificateSerial: serial });
  });

  test('C.5 the user replaces both passwords, and may use the functions of the profile and no other', async () => {
    await office.tokens.changePassword(tokenSerial, initial.tokenPassword, chosen.token);
    seat = await Seat.take(office.stage.gateway, office.tokens, tokenSerial, chosen.token);
    await seat.logIn(username, initial.password);
    await seat.changePassword({ currentPassword: initial.password, newPassword: chosen.application });

    const allowed = await seat.call(api.decideAccess, { function: 'auction.bid' });
    expect(allowed).toEqual({ function: 'auction.bid', username, participantId: bankId });
    const refusal = await refusalOf(seat.call(api.decideAccess, { function: 'settlement.instruct' }));
    expect(refusal).toMatchObject({ status: 403, code: 'function-not-granted', clause: 'C.5' });
  });

  test('B.4.5.2 after revocation the next call is refused, on the open connection and on a new handshake', async () => {
    const content = { kind: 'certificate-revocation', userIds: [userId], ground: 'resigned' };
    revocation = await office.carry(await office.submit(bankId, content), { until: 'revoke' });
    const { tls } = await office.tokens.unlock(tokenSerial, chosen.token);
    connection = new Agent({ keepAlive: true, maxSockets: 1, ...tls });
    const { socket, ...before } = await bid(connection);
    expect(before).toMatchObject({ status: 200, resumed: false });
    // This agent has no key, and the earlier handshake cannot speak for it (B.4.1).
    const keyless = await bid(new Agent({ session: resumable }));
    expect(keyless).toMatchObject({ status: 401, code: 'token-missing', resumed: false });

    const officer = await office.holder('system-administrator');
    await officer.call(api.revoke, { taskId: revocation.tasks[0].id });

    const after = await bid(connection);
    expect(after.socket === socket).toBe(true);
    expect([after.status, after.code]).toEqual([401, 'token-revoked']);
    const again = await bid(new Agent({ session: resumable, ...tls }));
    expect(again).toMatchObject({ status: 401, code: 'token-revoked', resumed: false });
  });

  test('B.4.5.2.5 the revocation shows in the registry and the login', async () => {
    const certificate = await (await office.holder('auditor')).call(api.getCertificate, { serial });

    expect(certificate).toMatchObject({ status: 'revoked', ground: 'resigned' });
    expect((await refusalOf(seat.logIn(username, chosen.application))).code).toBe('token-revoked');
  });

  test('the timeline tells who did what, in order, across the services', async () => {
    const roleOf = async (actor) => actor && (await office.people.find(actor.username)).roles.at(-1);
    const told = async ({ id }, types) => {
      const entries = (await office.read(id)).timeline.filter(({ type }) => types.test(type));
      return Promise.all(entries.map(async ({ type, actor }) => `${type} ${await roleOf(actor)}`));
    };
    const types = /^(request.(submitted|decided|closed)|user|password|certificate|access)/;
    const review = [
      'request.submitted signatory',
      'request.decided signatory',
      'request.decided user-administrator',
      'request.decided approving-officer',
    ];

    await eventually(async () =>
      expect(await told(enrolment, types)).toEqual([
        ...review,
        'user.created user-administrator',
        'password.created user-administrator',
        'request.decided user-administrator',
        'certificate.issued system-administrator',
        'request.decided system-administrator',
        'request.decided signatory',
        'access.admitted system-administrator',
        'request.decided system-administrator',
        'request.closed null',
      ]),
    );
    await eventually(async () =>
      expect(await told(revocation, types)).toEqual([
        ...review,
        'user.removed system-administrator',
        'access.withdrawn system-administrator',
        'certificate.revoked system-administrator',
        'request.decided system-administrator',
        'request.closed null',
      ]),
    );
  });

  test('B.4.4.2 the audit log holds the user’s whole story, refusals included', async () => {
    const auditor = await office.holder('auditor');
    const read = async (filter) =>
      (await auditor.call(api.listAuditEntries, { ...filter, order: 'asc', pageSize: 500 })).items
        .filter(({ type }) => !/^(task|request|token|profile)\./.test(type))
        .map(({ type, details }) => details.code ?? type);

    await eventually(async () =>
      expect(await read({ userId })).toEqual([
        ...['user.created', 'password.created', 'certificate.issued', 'access.admitted'],
        ...['session.opened', 'agreement.accepted', 'password.changed', 'function-not-granted'],
        ...['user.removed', 'access.withdrawn', 'certificate.revoked'],
        ...['token-revoked', 'token-revoked', 'token-revoked'],
      ]),
    );
    expect(await read({ participantId: bankId })).toContain('same-person');
  });

  test('B.3.3 no password is in any event, audit entry, table or log', async () => {
    const { adminUrl } = await insidesOf(file());
    const tables = await query(
      adminUrl,
      `SELECT query_to_xml(format('TABLE %I.%I', schemaname, relname), false, false, '')::text AS text
       FROM pg_stat_user_tables`,
    );
    // On a machine without Java, events go through PostgreSQL's tables.
    const onKafka = (await office.stage.folder.readEndpoints()).events === 'kafka';
    const kafka = onKafka
      ? readdirSync(file('kafka', 'data'), { recursive: true }).filter((name) => /\.log$/.test(name))
      : [];
    const places = {
      tables: tables.map(({ text }) => text).join(),
      kafka: kafka.map((name) => readFileSync(file('kafka', 'data', name), 'utf8')).join(),
      logs: readdirSync(file('logs'))
        .map((name) => readFileSync(file('logs', name), 'utf8'))
        .join(),
    };
    const holding = (text) => Object.keys(places).filter((place) => places[place].includes(text));
    const secrets = [...Object.values(initial), ...Object.values(chosen), seat.cookie.split('=')[1]];

    expect(holding(username)).toEqual(expect.arrayContaining(onKafka ? ['tables', 'kafka'] : ['tables']));
    expect(secrets.map(holding)).toEqual([[], [], [], [], [], []]);
  });
});
