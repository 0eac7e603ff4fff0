import { expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { refused } from '@nross/testing';
import { randomUUID, X509Certificate } from 'node:crypto';
import { newHolder, newSigningRequest, officer, useAuthority } from '../authority.fixture';
import { Authority } from '../keys/authority';
import { opensslRequests } from './openssl-requests.fixture';

const { service, stock, issue, handOver, revoke, tokenOf, certificateOf } = useAuthority();

const derOf = (pem) => Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64');
const outcomesOf = async (calls) =>
  (await Promise.allSettled(calls)).map(({ reason }) => reason?.problem.code ?? 'done').sort();

test('B.4.5.1.2.2 a signing request is read in each of its usual forms, and its subject is ignored', async () => {
  for (const csr of [
    opensslRequests.p256.replaceAll('CERTIFICATE', 'NEW CERTIFICATE').replaceAll('\n', '\r\n'),
    opensslRequests.rsa2048.trim(),
    derOf(opensslRequests.anotherP256).toString('base64'),
  ]) {
    const holder = newHolder();
    const { subject } = new X509Certificate((await issue({ holder, csr })).certificate);
    expect(subject).toContain(holder.username);
    expect(subject).toContain('O=Bangko Parañaque');
    expect(subject).not.toMatch(/treasurer|BTr/);
  }
});

test('B.4.5.1.2.2 a bad signature, a weak key or too long a life is refused, and the token stays in stock', async () => {
  const order = { holder: newHolder(), tokenSerial: await stock(), csr: await newSigningRequest() };
  const forged = derOf(order.csr);
  forged[forged.length - 1] ^= 1;
  for (const csr of [forged.toString('base64'), opensslRequests.rsa1024, 'not a request'])
    expect(await refused(issue({ ...order, csr }))).toBe('csr-refused B.4.5.1.2.2');
  expect(await refused(issue({ ...order, validDays: 731 }))).toBe('invalid-input B.4.3.4');
  expect((await tokenOf(order.tokenSerial)).status).toBe('in-stock');

  await issue(order);
});

test('the newest CA signs, from five minutes ago for the days that were asked', async () => {
  const certificate = new X509Certificate((await issue({ validDays: 10 })).certificate);
  const verifies = ({ certificate: { publicKey } }) => certificate.verify(publicKey);
  expect(service.get(Authority).generations.filter(verifies)).toMatchObject([{ number: 2 }]);
  expect([certificate.validFrom, certificate.validTo]).toEqual([
    'Mar  1 01:55:00 2027 GMT',
    'Mar 11 02:00:00 2027 GMT',
  ]);
});

test('B.4.3.2 a key is certified once and a token holds one certificate, even in a race', async () => {
  const [tokens, csr] = [[await stock(), await stock()], await newSigningRequest()];
  expect(await outcomesOf(tokens.map((tokenSerial) => issue({ tokenSerial, csr })))).toEqual([
    'csr-refused',
    'done',
  ]);

  const [tokenSerial, requests] = [await stock(), [await newSigningRequest(), await newSigningRequest()]];
  expect(await outcomesOf(requests.map((one) => issue({ tokenSerial, csr: one })))).toEqual([
    'done',
    'token-unavailable',
  ]);
});

test('an activity retried after its commit, or during it, gets the first result', async () => {
  const [holder, tokenSerial] = [newHolder(), await stock()];
  const order = { holder, tokenSerial, csr: await newSigningRequest(), requestId: null };

  const [first, during] = await Promise.all([issue(order), issue(order)]);
  expect([during, await issue(order)]).toEqual([first, first]);
  expect(await refused(issue({ ...order, csr: await newSigningRequest() }))).toBe(
    'certificate-exists B.4.3.2',
  );
  expect((await service.call(api.listCertificates, { userId: holder.userId }, officer)).total).toBe(1);
  expect((await tokenOf(tokenSerial)).custody).toHaveLength(2);
});

test('a request that issues twice to a user gives up its first certificate', async () => {
  const order = { holder: newHolder(), requestId: randomUUID() };
  const [first, second] = [await issue(order), await issue(order)];
  expect(await certificateOf(first)).toMatchObject({ status: 'revoked', ground: 'uncollected' });
  const issuedFor = { requestId: order.requestId, userId: order.holder.userId };
  expect(await service.perform(activities.findIssued, issuedFor)).toBe(second.serial);
});

test('B.4.5.1.3.3 a renewal ends the old certificate, unless it is refused for being on another token', async () => {
  const holder = newHolder();
  const old = await issue({ holder });
  await handOver(old);
  expect(await refused(issue({ holder, renews: old.serial }))).toBe('token-unavailable B.4.6.2.1');
  expect((await certificateOf(old)).status).toBe('valid');

  const { serial, tokenSerial } = await issue({ holder, renews: old.serial, tokenSerial: old.tokenSerial });
  expect(await certificateOf(old)).toMatchObject({ status: 'revoked', ground: 'renewed' });
  expect((await tokenOf(tokenSerial)).certificateSerial).toBe(serial);
});

test('B.4.4.1 a certificate is created, renewed and revoked', async () => {
  const holder = newHolder();
  const first = await issue({ holder });
  expect((await certificateOf(first)).status).toBe('valid');
  await handOver(first);

  const second = await issue({ holder, renews: first.serial, tokenSerial: first.tokenSerial });
  expect(await certificateOf(first)).toMatchObject({ status: 'revoked', ground: 'renewed' });
  expect((await certificateOf(second)).status).toBe('valid');

  await revoke(second, 'resigned');
  expect(await certificateOf(second)).toMatchObject({ status: 'revoked', ground: 'resigned' });
});

test('B.4.5.1.4.6 a reissue is refused on a new token and on a colleague’s, and goes on the user’s own', async () => {
  for (const ground of ['compromised', 'shared', 'both-locked', 'expired']) {
    const holder = newHolder();
    const [own, colleagues] = [await issue({ holder }), await issue()];
    for (const issued of [own, colleagues]) await handOver(issued);
    await revoke(own, ground);
    await revoke(colleagues, 'resigned');

    for (const tokenSerial of [await stock(), colleagues.tokenSerial])
      expect(await refused(issue({ holder, tokenSerial }))).toBe('token-unavailable B.4.6.2.1');
    const { serial } = await issue({ holder, tokenSerial: own.tokenSerial });
    expect((await tokenOf(own.tokenSerial)).certificateSerial).toBe(serial);
  }
});

test('B.4.5.2 a revoked certificate keeps its first ground, and is not handed over', async () => {
  const issued = await issue();
  await revoke(issued, 'compromised');
  await revoke(issued, 'resigned');
  expect((await certificateOf(issued)).ground).toBe('compromised');
  const events = await service.published('certificate.revoked');
  expect(events.filter(({ details }) => details.serial === issued.serial)).toHaveLength(1);
  expect(await refused(handOver(issued))).toBe('not-eligible B.4.5.2');
});
