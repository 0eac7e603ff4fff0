import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { randomUUID } from 'node:crypto';
import {
  enrolment,
  faults,
  handOverKit,
  newSigningRequest,
  outcomesOf,
  paperworkOf,
  refused,
  replacement,
  traders,
} from '../support/paperwork';
import { onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, issuer, waiting;
useSharedOffice((shared) => (office = shared));
const { tokenOf, certificatesOf, use, reach } = paperworkOf(() => office);

beforeAll(async () => {
  const participant = { representatives: [{ name: 'Oscar Peña' }] };
  bank = await onboardBank(office, [], { participant });
  issuer = await office.holder('system-administrator');
  const users = traders('Ben', 'Cora', 'Dan');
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

test('B.4.5.1.2.2 the CA’s refusal reaches the officer, and the step stays open', async () => {
  const [order, csr] = [await nextOrder(), await newSigningRequest()];
  expect(await refused(order.issue('not a request'))).toBe('csr-refused B.4.5.1.2.2');
  expect(await refused(order.issue(csr, { validDays: 731 }))).toBe('invalid-input B.4.3.4');
  expect(await refused(order.issue(csr, { tokenSerial: 'SW-UNKNOWN' }))).toBe('token-unavailable B.4.4.2');

  await order.issue(csr);
});

test('an issue repeated under its idempotency key, even at once, gives the same certificate', async () => {
  const [order, csr, key] = [await nextOrder(), await newSigningRequest(), randomUUID()];
  const issue = () => order.issue(csr, {}, key);
  const [first, twin] = await Promise.all([issue(), issue()]);
  expect([twin, await issue()]).toEqual([first, first]);
  expect(await certificatesOf(order)).toHaveLength(1);
});

test('B.4.3.2 a double click issues one certificate, and the loser gets a conflict', async () => {
  const order = await nextOrder();
  const requests = [await newSigningRequest(), await newSigningRequest()];
  expect((await outcomesOf(requests.map((csr) => order.issue(csr)))).sort()).toEqual(['done', 'wrong-step']);
  expect(await certificatesOf(order)).toHaveLength(1);
});

test('a token’s custody names the user who collected it, and the request', async () => {
  expect((await tokenOf(bank.admin)).custody.at(-1)).toMatchObject({
    status: 'held',
    note: expect.stringContaining(bank.admin.name),
    requestId: expect.any(String),
  });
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

test('B.4.6.2.3 a replacement goes to its user or a listed representative, and logs in only then', async () => {
  const [user] = (await office.carry(await office.record(bank.id, enrolment(...traders('Mila'))))).users;
  const request = await office.record(bank.id, replacement(user, 'damaged'));
  const { task, taskId, seat } = await reach(request, 'hand-over');
  const handOver = (representative) => seat.call(api.handOver, { taskId, ...handOverKit, representative });

  expect(task.appointment).not.toBeNull();
  expect(await refused(handOver('A messenger'))).toBe('not-a-representative B.4.6.1.2');
  expect(await refused(use(user))).toBe('token-not-handed-over B.4.6.1.2');
  await handOver('Oscar Peña');
  await use(user);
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
