import { afterAll, expect, test } from '@jest/globals';
import { api, requestWorkflowId } from '@nross/contracts';
import { dataConverterFor } from '@nross/platform';
import { addDays } from '@nross/policy';
import { addSet } from '@nross/testing/histories';
import {
  amendment,
  details,
  enrolment,
  paperworkOf,
  passwordReset,
  reason,
  refused,
  reissue,
  renewal,
  replacement,
  revocation,
  traders,
} from '../support/paperwork';
import { eventually, onboardBank } from '../support/sandbox';
import { minutesAfter, startSkippingStack } from '../support/skipping-stack';

const grpcNotFound = 5;
/** Temporal itself writes these for a patch, past the codec, which would read them as empty. */
const unsealed = ['markerRecordedEventAttributes', 'upsertWorkflowSearchAttributesEventAttributes'];

let stack, office;
const { ask, byLetter, complete, reach, stepsOf, userOf, withdraw } = paperworkOf(() => office);
afterAll(() => stack?.stop());

test('a set of histories is recorded from the real services', async () => {
  stack = await startSkippingStack(22_800, {
    policy: { passwordDays: 365, continuityAddresses: ['127.0.0.9'] },
  });
  ({ office } = stack);
  const validDays = ({ givenName }) => ({ Rina: 20, Edna: 65, Tess: 20, Mila: 20, Nena: 20 })[givenName];
  const bank = await onboardBank(office, traders('Rina', 'Edna', 'Lito', 'Tess', 'Mila', 'Nena'), {
    validDays,
  });
  await takeEveryKind(bank);
  await endShort(bank);
  await endShares(bank);
  await followReports(bank);
  await letTimePass(bank);
  await changeStatus(bank);
  addSet(await fetchHistories(), { replaceLatest: process.env.REPLACE_LATEST === '1' });
});

async function takeEveryKind(bank) {
  const [rina, , lito] = bank.users;
  const renewing = await office.submit(bank.id, renewal(rina));
  const review = await reach(renewing, 'evaluate');
  await review.seat.call(api.returnRequest, { taskId: review.taskId, reason });
  const booking = await reach(renewing, 'issue');
  const { slots } = await ask(api.listPickupSlots, {});
  await booking.seat.call(api.bookPickup, { taskId: booking.taskId, slot: slots[3].slot });
  await stack.skipTo(minutesAfter(slots[3].slot, 1));
  const missed = await reach(renewing, 'issue');
  await missed.seat.call(api.recordNoShow, { taskId: missed.taskId });
  await office.carry(renewing);

  const period = { from: stack.now().toISOString(), until: addDays(stack.now(), 1).toISOString() };
  await complete(bank, { kind: 'continuity-access', ...period, reason });
  const forAll = { kind: 'continuity-access', ...period, reason, allParticipants: true };
  await endsAs(await office.carry(await order(forAll)), 'completed');
  await complete(bank, amendment(lito, ['auction.bid']));
  await complete(bank, passwordReset(lito));
  await complete(bank, details({ representatives: [{ name: 'Kardo Sugo' }] }));
  await complete(bank, details({ investorType: 'broker' }));
  expect(await stepsOf(await office.record(bank.id, reissue(lito, 'compromised')))).toBe(
    'endorse revoke book-pickup issue hand-over',
  );
  await office.carry(await report(lito));
  const content = {
    kind: 'group-profile',
    code: 'insurer',
    name: 'Insurer',
    letter: 'i',
    functions: ['holdings.view'],
  };
  await office.carry(await order(content));
}

/** Rejection, withdrawal before and after the endorsement, and overtaking. */
async function endShort(bank) {
  const lito = bank.users[2];
  const { seat, taskId } = await reach(await report(lito), 'evaluate');
  await seat.call(api.reject, { taskId, reason, falseAlarm: true });
  await withdraw(await office.submit(bank.id, passwordReset(lito)));
  await withdraw(
    await office.carry(await office.submit(bank.id, enrolment(...traders('Wena'))), { until: 'issue' }),
  );
  const overtaken = await office.submit(bank.id, passwordReset(lito));
  await complete(bank, revocation('resigned', lito));
  await endsAs(overtaken, 'overtaken');
}

/** Of one renewal's shares, one is withdrawn, one is rejected, and one is taken over. */
async function endShares(bank) {
  const [tess, mila, nena] = bank.users.slice(3);
  const { id: requestId } = await office.carry(await office.record(bank.id, renewal(tess, mila, nena)), {
    until: 'issue',
  });
  const [admin, endorser] = [await office.seatOf(bank.admin), await office.holder('approving-officer')];
  await admin.call(api.withdrawRequest, { requestId, userId: tess.userId, reason });
  await endorser.call(api.rejectShare, { requestId, userId: mila.userId, reason });
  await complete(bank, replacement(nena, 'damaged'));
  const { users } = await office.settled(requestId);
  expect(users.map(({ status }) => status)).toEqual(['withdrawn', 'rejected', 'overtaken']);
}

/** BTr's own revocation for a withdrawn form, a token that is reported at its pickup, and a leaver's stop. */
async function followReports(bank) {
  const [tess, mila] = bank.users.slice(3);
  await withdraw(await office.record(bank.id, replacement(tess, 'lost')));
  const [followUp] = (await ask(api.listRequests, { userId: tess.userId, status: 'open' })).items;
  expect(await stepsOf(followUp)).toBe('evaluate endorse revoke');

  const renewing = await office.record(bank.id, renewal(mila));
  const { seat, task } = await reach(renewing, 'hand-over');
  const reported = await report(mila);
  expect(await refused(office.take(task, seat))).toBe('not-eligible B.4.3.5');
  await office.carry(reported);
  await endsAs(renewing, 'overtaken');

  expect(await stepsOf(await report(tess, 'resigned', await office.seatOf(bank.signatory)))).toBe(
    'evaluate endorse revoke',
  );
}

/** Reminders, escalation, an abandoned request, an uncollected token, and a certificate's expiry. */
async function letTimePass(bank) {
  const [rina, edna] = bank.users;
  const abandoned = await office.submit(bank.id, passwordReset(rina));
  const uncollected = await office.carry(await office.record(bank.id, enrolment(...traders('Hilda'))), {
    until: 'hand-over',
  });
  const falseAlarm = await report(edna);
  await stack.skipTo(minutesAfter((await userOf(edna)).certificate.notAfter, 1));
  const { seat, taskId } = await reach(falseAlarm, 'evaluate');
  await seat.call(api.reject, { taskId, reason, falseAlarm: true });
  await endsAs(abandoned, 'expired');
  await endsAs(uncollected, 'expired');

  await stack.skipTo(addDays(stack.now(), 2));
  const expiry = { userId: edna.userId, kind: 'certificate-revocation' };
  await eventually(async () => expect((await ask(api.listRequests, expiry)).total).toBe(1));
  await office.carry((await ask(api.listRequests, expiry)).items[0]);
}

async function changeStatus(bank) {
  const heldUp = await office.carry(await office.record(bank.id, enrolment(...traders('Olga'))), {
    until: 'book-pickup',
  });
  const booked = await office.carry(await office.record(bank.id, enrolment(...traders('Pilar'))), {
    until: 'hand-over',
  });
  await office.carry(await byLetter(bank, 'suspension'));
  await stack.skipTo(minutesAfter(heldUp.tasks[0].dueAt, 1));
  await office.carry(await byLetter(bank, 'reinstatement'));
  expect(await stepsOf(booked)).toBe('book-pickup hand-over');
  await office.carry(heldUp, { until: 'hand-over' });
  await office.carry(await byLetter(bank, 'termination'));
  await endsAs(heldUp, 'overtaken');
}

const endsAs = ({ id }, status) =>
  eventually(async () => expect((await office.read(id)).status).toBe(status));

async function report({ userId }, ground = 'lost', by = undefined) {
  return (by ?? (await office.holder('system-administrator'))).call(api.reportToken, { userId, ground });
}

/** BTr starts a request itself. */
async function order(content) {
  return (await office.holder('user-administrator')).call(api.submitRequest, { content });
}

/** The time-skipping server cannot list its workflows, so their ids are worked out from the registries. */
async function fetchHistories() {
  const ids = (await ask(api.listCertificates, { pageSize: 500 })).items.map(
    ({ serial }) => `certificate/${serial}`,
  );
  for (const { id } of (await ask(api.listRequests, { pageSize: 500 })).items) {
    const { users } = await office.read(id);
    ids.push(requestWorkflowId(id), ...users.map(({ userId }) => requestWorkflowId(id, userId)));
  }

  const { payloadKey } = await office.stage.folder.readSecrets();
  const [codec] = dataConverterFor(Buffer.from(payloadKey, 'base64')).payloadCodecs;
  const recordings = [];
  for (const workflowId of ids) {
    const history = await stack.temporal.workflow
      .getHandle(workflowId)
      .fetchHistory()
      .catch((error) => {
        // Only some kinds give each user a workflow.
        if (error.code !== grpcNotFound) throw error;
      });
    if (!history) continue;
    await unseal(history, codec);
    const workflow = history.events[0].workflowExecutionStartedEventAttributes.workflowType.name;
    recordings.push({ workflow, workflowId, history });
  }
  return recordings;
}

/** Also drops the names of the machine and its files, which a replay does not need. */
async function unseal(node, codec) {
  if (typeof node !== 'object' || node === null || node instanceof Uint8Array) return;
  if (node.metadata?.encoding) return void Object.assign(node, ...(await codec.decode([node])));
  for (const [key, value] of Object.entries(node)) {
    if (key === 'identity' || key === 'stackTrace') delete node[key];
    else if (key === 'taskQueue' && value.normalName) node[key] = { name: value.normalName };
    else if (!unsealed.includes(key)) await unseal(value, codec);
  }
}
