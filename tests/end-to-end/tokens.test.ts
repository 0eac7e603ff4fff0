import { beforeAll, expect } from '@jest/globals';
import { api } from '@nross/contracts';
import { execFileSync } from 'node:child_process';
import { randomUUID, X509Certificate } from 'node:crypto';
import {
  enrolment,
  faults,
  handOverKit,
  newSigningRequest,
  outcomesOf,
  paperworkOf,
  refused,
  revocation,
  traders,
} from '../support/paperwork';
import { onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, ana, issuer, waiting;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, tokenOf, certificatesOf, use, complete, reach } = paperworkOf(() => office);

beforeAll(async () => {
  const participant = { representatives: [{ name: 'Oscar Peña' }] };
  bank = await onboardBank(office, traders('Ana'), { participant });
  [ana] = bank.users;
  issuer = await office.holder('system-administrator');
  const users = traders(
    'Ben',
    'Cora',
    'Dan',
    'Elena',
    'Fidel',
    'Gemma',
    'Hilario',
    'Imelda',
    'Jaime',
    'Jose',
  );
  waiting = (await office.carry(await office.record(bank.id, enrolment(...users)), { until: 'issue' })).tasks;
});

/** The next user who waits for a certificate, with a blank token. */
async function nextOrder() {
  const { id: taskId, userId } = waiting.shift();
  const [tokenSerial] = await office.stock(issuer);
  const issue = async (csr, more = {}, key = undefined) =>
    (await issuer.call(api.issue, { taskId, tokenSerial, csr, ...more }, key)).issued;
  return { userId, tokenSerial, issue };
}

function opensslRequest(key = 'ec -pkeyopt ec_paramgen_curve:P-256') {
  const words = `req -new -newkey ${key} -nodes -keyout - -subj /CN=treasurer/O=BTr`.split(' ');
  const keyAndRequest = execFileSync('openssl', words, { encoding: 'utf8', stdio: 'pipe' });
  return keyAndRequest.slice(keyAndRequest.indexOf('-----BEGIN CERTIFICATE REQUEST'));
}
const derOf = (pem) => Buffer.from(pem.replace(/-----.*-----/g, ''), 'base64');

test('B.4.5.1.2.2 a signing request is read in each of its usual forms, and its subject is ignored', async () => {
  for (const csr of [
    opensslRequest().replaceAll('CERTIFICATE', 'NEW CERTIFICATE').replaceAll('\n', '\r\n'),
    opensslRequest('rsa:2048').trim(),
    derOf(opensslRequest()).toString('base64'),
  ]) {
    const order = await nextOrder();
    const { subject } = new X509Certificate((await order.issue(csr)).certificate);
    expect(subject).toContain((await userOf(order)).username);
    expect(subject).toContain(`O=Bangko Parañaque ${bank.shortName}`);
    expect(subject).not.toMatch(/treasurer|BTr/);
  }
});

test('B.4.5.1.2.2 a bad signature, a weak key or too long a life is refused, and the step stays open', async () => {
  const order = await nextOrder();
  const forged = derOf(opensslRequest());
  forged[forged.length - 1] ^= 1;
  for (const csr of [forged.toString('base64'), opensslRequest('rsa:1024'), 'not a request'])
    expect(await refused(order.issue(csr))).toBe('csr-refused B.4.5.1.2.2');
  expect(await refused(order.issue(opensslRequest(), { validDays: 731 }))).toBe('invalid-input B.4.3.4');
  expect((await ask(api.getToken, { serial: order.tokenSerial })).status).toBe('in-stock');

  await order.issue(opensslRequest());
});

test('an issue repeated under its idempotency key, even at once, gives the same certificate', async () => {
  const [order, csr, key] = [await nextOrder(), await newSigningRequest(), randomUUID()];
  const issue = () => order.issue(csr, {}, key);
  const [first, twin] = await Promise.all([issue(), issue()]);
  expect([twin, await issue()]).toEqual([first, first]);
  expect(await certificatesOf(order)).toHaveLength(1);
});

test('B.4.3.2 a key is certified once and a token holds one certificate, even in a race', async () => {
  const [orders, csr] = [[await nextOrder(), await nextOrder()], await newSigningRequest()];
  const sameKey = await outcomesOf(orders.map(({ issue }) => issue(csr)));
  expect([...sameKey].sort()).toEqual(['csr-refused', 'done']);

  const rivals = [orders[sameKey.indexOf('csr-refused')], await nextOrder()];
  const { tokenSerial } = rivals[0];
  const requests = [await newSigningRequest(), await newSigningRequest()];
  const sameToken = await outcomesOf(
    rivals.map(({ issue }, index) => issue(requests[index], { tokenSerial })),
  );
  expect(sameToken.sort()).toEqual(['done', 'token-unavailable']);
});

test('B.4.3.2 a double click issues one certificate, and the loser gets a conflict', async () => {
  const order = await nextOrder();
  const requests = [await newSigningRequest(), await newSigningRequest()];
  expect((await outcomesOf(requests.map((csr) => order.issue(csr)))).sort()).toEqual(['done', 'wrong-step']);
  expect(await certificatesOf(order)).toHaveLength(1);
});

test('B.4.4.2 a delivery goes into stock whole or not at all', async () => {
  const [known] = await office.stock(issuer);
  const fresh = `${known}-2`;
  const delivery = { model: 'Made-up 5110', serials: [fresh, known] };
  expect(await faults(issuer.call(api.stockTokens, delivery))).toEqual(['serials.1 B.4.4.2']);
  expect((await ask(api.listTokens, { search: known })).items).toMatchObject([
    { serial: known, status: 'in-stock', holderId: null },
  ]);
});

test('B.4.4.2 the registry tells who holds a token, with which certificate, and how it got there', async () => {
  const token = await tokenOf(ana);
  expect(token).toMatchObject({
    status: 'held',
    holderId: ana.userId,
    participantId: bank.id,
    certificateSerial: (await userOf(ana)).certificate.serial,
    custody: [
      { status: 'in-stock', actor: { username: issuer.username } },
      { status: 'personalised', note: expect.stringContaining(ana.name) },
      { status: 'held', note: expect.stringContaining(ana.name), requestId: expect.any(String) },
    ],
  });
});

test('B.4.4.2 only a token in the registry is issued, and never one that is written off', async () => {
  const { id: taskId } = waiting[0];
  const csr = await newSigningRequest();
  const issueOn = (tokenSerial) => refused(issuer.call(api.issue, { taskId, tokenSerial, csr }));
  expect(await issueOn('SW-UNKNOWN')).toBe('token-unavailable B.4.4.2');

  for (const status of ['lost', 'damaged', 'retired']) {
    const [serial] = await office.stock(issuer);
    await issuer.call(api.writeOffToken, { serial, status, note: 'Found at the count.' });
    expect((await ask(api.getToken, { serial })).custody.at(-1).status).toBe(status);
    expect(await issueOn(serial)).toBe('token-unavailable B.4.4.2');
  }
  const { serial } = await tokenOf(ana);
  expect(await refused(issuer.call(api.writeOffToken, { serial, status: 'retired', note: 'Old.' }))).toBe(
    'token-unavailable B.4.3.2',
  );
});

test('B.4.3.4 a token passes to a colleague only after its certificate is revoked, and to no outsider', async () => {
  const { serial: tokenSerial } = await tokenOf(ana);
  const [colleague, csr] = [await nextOrder(), await newSigningRequest()];
  expect(await refused(colleague.issue(csr, { tokenSerial }))).toBe('token-unavailable B.4.3.2');

  await complete(bank, revocation('resigned', ana));
  const otherBank = await onboardBank(office, [], { until: 'issue' });
  const { items } = await ask(api.listRequests, { participantId: otherBank.id });
  expect(await refused(issuer.call(api.issue, { taskId: items[0].tasks[0].id, tokenSerial, csr }))).toBe(
    'token-unavailable B.4.3.4',
  );

  await colleague.issue(csr, { tokenSerial });
  const { holderId, custody } = await ask(api.getToken, { serial: tokenSerial });
  expect(holderId).toBe(colleague.userId);
  expect(custody.slice(-2)).toMatchObject([{ status: 'spare' }, { note: expect.stringContaining('reused') }]);
});

test('B.4.6.1.2 a pickup that is moved and then missed is booked again, and its token kept no longer', async () => {
  const request = await office.record(bank.id, enrolment(...traders('Karla')));
  const { task } = await reach(request, 'book-pickup');
  const waits = async () => (await office.settled(request.id)).tasks[0];
  async function book(index) {
    const { slots } = await issuer.call(api.listPickupSlots, {});
    return issuer.call(api.bookPickup, { taskId: (await waits()).id, slot: slots[index].slot });
  }

  await book(5);
  // The slot under way. Should it end at this very moment, the next one has begun.
  await book(0).catch(() => book(0));
  const { tasks } = await issuer.call(api.recordNoShow, { taskId: (await waits()).id });
  expect(tasks).toMatchObject([{ step: 'book-pickup', expiresAt: task.expiresAt }]);
  expect((await office.carry(request)).status).toBe('completed');
});

test('B.4.5.1.2.3 a token goes to its user or a listed representative, and logs in only then', async () => {
  const request = await office.record(bank.id, enrolment(...traders('Lito')));
  const { taskId, seat } = await reach(request, 'hand-over');
  const [user] = (await office.read(request.id)).users;
  const handOver = (more) => seat.call(api.handOver, { taskId, ...handOverKit, ...more });

  expect(await refused(handOver({ representative: 'A messenger' }))).toBe('not-a-representative B.4.6.1.2');
  expect(await faults(handOver({ kit: ['guide'] }))).toEqual(['kit']);
  expect(await refused(use(user))).toBe('token-not-handed-over B.4.6.1.2');

  const { timeline } = await handOver({ representative: 'oscar pena' });
  expect(timeline.findLast(({ type }) => type === 'request.decided')).toMatchObject({
    summary: expect.stringContaining('(token, token-password) to Oscar Peña, identified by passport'),
    actor: { username: seat.username },
  });
  await use(user);
});
