import { beforeEach, expect, test } from '@jest/globals';
import { activities, lookups } from '@nross/contracts';
import { refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { auditor, useIdentity } from '../identity.fixture';

const { service, enrol, issue, logIn, recognise, authenticate, eventsAbout, wait } = useIdentity();

let nino;
beforeEach(async () => (nino = await enrol()));

const codeOf = async (call) => (await refusalOf(call)).code;
const admit = ({ serial }) => service.perform(activities.admitCertificate, { serial });
const withdraw = ({ serial }) => service.perform(activities.withdrawAdmission, { serial });
const report = (requestId) =>
  service.perform(lookups.blockCertificates, { serials: [nino.serial], requestId, actor: auditor });
const falseAlarm = (requestId) => service.perform(activities.liftBlocks, { requestId });

test('B.4.3.2 a new certificate ends the last one at once, and admits nobody until its hand-over', async () => {
  const next = await issue(nino);
  expect([await codeOf(recognise(nino)), await codeOf(recognise(next))]).toEqual([
    'token-revoked',
    'token-not-handed-over',
  ]);
  expect(await refused(admit(nino))).toBe('not-found');

  await admit(next);
  expect((await logIn({ ...nino, ...next })).session.user.certificate).toMatchObject({
    serial: next.serial,
    state: 'active',
  });
});

test('B.4.3.4 a certificate stops at the moment of its expiry, on an open session too', async () => {
  wait(730 * 24 * 60 - 1);
  const session = await logIn(nino);
  wait(1);
  expect(await refused(authenticate(session))).toBe('token-expired B.4.3.4');
});

test('B.4.5.2.5 a withdrawal is felt on the next call, is announced once, and leaves the serial for the CA', async () => {
  const { userId, serial } = nino;
  const isLive = async () => (await service.perform(activities.noteLiveCertificate, { userId })).live;
  const session = await logIn(nino);
  expect(await isLive()).toBe(true);
  await Promise.all([withdraw(nino), withdraw(nino)]);

  expect([await codeOf(authenticate(session)), await isLive()]).toEqual(['token-revoked', false]);
  expect(await eventsAbout(nino, 'access.withdrawn')).toMatchObject([{ details: { serial } }]);
  expect(await service.perform(activities.findLatestCertificate, { userId })).toBe(serial);
});

test('B.4.3.5 a token that is reported twice stays blocked until both reports are false alarms', async () => {
  const [session, first, second] = [await logIn(nino), randomUUID(), randomUUID()];
  for (const requestId of [first, first, second]) await report(requestId);
  expect(await codeOf(authenticate(session))).toBe('token-blocked');

  await falseAlarm(first);
  expect(await codeOf(authenticate(session))).toBe('token-blocked');
  await falseAlarm(second);
  await authenticate(session);
  const events = await eventsAbout(nino, 'access.blocked', 'access.unblocked');
  expect(events.map(({ name }) => name)).toEqual(['access.blocked', 'access.blocked', 'access.unblocked']);
});

test('B.4.3.5 a false alarm does not bring back a certificate that was withdrawn meanwhile', async () => {
  const requestId = randomUUID();
  await report(requestId);
  await withdraw(nino);
  await falseAlarm(requestId);

  expect(await codeOf(recognise(nino))).toBe('token-revoked');
  expect(await eventsAbout(nino, 'access.unblocked')).toEqual([]);
});
