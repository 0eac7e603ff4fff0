import { beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refused } from '@nross/testing';
import { ClosedDaysService } from '../closed-days/closed-days.service';
import { enrolment, onboarding, reissue, renewal } from '../forms.fixture';
import { inManila, iso, monday, useRequests } from '../requests.fixture';
import { WorkflowsService } from '../workflows/workflows.service';

const { service, temporal, neighbours, btr, as, record, open, waitFor, close, read, eventsOf } = useRequests({
  pickupCapacity: 20,
});
const [tuesday, wednesday, thursday] = ['2028-03-07', '2028-03-08', '2028-03-09'];

let bank;
beforeEach(() => void (bank = neighbours.addBank()));
const book = (taskId, slot) => as(btr.issuer, api.bookPickup, { taskId, slot });
const toldOf = (request) =>
  eventsOf(request, 'request.pickup-booked', 'request.pickup-missed', 'request.pickup-cancelled');

/** Books a user's pickup, and opens the task that waits for it, as a workflow does. */
async function expected(request, userId, slot, step = 'hand-over', issuedAt = undefined) {
  await book(await open(request, 'book-pickup', { userId, sequence: 1, issuedAt }), slot);
  return open(request, step, { userId, sequence: 2, appointment: true, issuedAt });
}

test('B.4.6.1.2 booking, moving, missing and cancelling a pickup each tell the time, also for a new bank', async () => {
  const request = await record(undefined, onboarding());
  const { userId } = request.users[0];
  await book(await expected(request, userId, iso(tuesday, '10:00')), iso(monday, '09:00'));
  const taskId = await open(request, 'hand-over', { userId, sequence: 3, appointment: true });
  await as(btr.issuer, api.recordNoShow, { taskId });
  await book(await open(request, 'book-pickup', { userId, sequence: 4 }), iso(thursday, '14:00'));
  await close(request, 'withdrawn');

  const told = await toldOf(request);
  expect(told.map(({ summary }) => summary)).toEqual(
    [
      'Luz Mercado is booked for 7 Mar 2028, 10:00 Manila time',
      'is moved from 7 Mar 2028, 10:00 Manila time to 6 Mar 2028, 09:00 Manila time',
      'on 6 Mar 2028, 09:00 Manila time was missed. Another time must be booked.',
      'is booked for 9 Mar 2028, 14:00 Manila time',
      'on 9 Mar 2028, 14:00 Manila time is cancelled. The request was withdrawn.',
    ].map((words) => expect.stringContaining(words)),
  );
  expect(told[0]).toMatchObject({
    ...{ userId, participantId: request.participantId },
    details: { from: iso(tuesday, '10:00'), until: iso(tuesday, '10:30') },
  });
  expect(told.map(({ details }) => details.revision)).toEqual([0, 2, 3, 4, 5]);
});

test('B.4.5.1.4.6 a user is shown her own appointment, and is told to bring the token until it has its certificate', async () => {
  const ana = neighbours.addUser(bank, 'Ana Cruz');
  const request = await record(bank, reissue(ana, 'both-locked'));
  const facts = await service.perform(activities.readDossier, { requestId: request.id, kind: request.kind });
  expect(facts.appointmentFirst).toBe(true);
  const taskId = await expected(request, ana.id, iso(tuesday, '10:00'), 'issue');
  const own = async (who) => (await as(who, api.listOwnPickups, {})).items;
  expect(await own(ana)).toMatchObject([{ slot: iso(tuesday, '10:00'), bringsToken: true }]);
  expect(await own(bank.admin)).toEqual([]);

  await as(btr.issuer, api.issue, { taskId, tokenSerial: 'T-1', csr: 'Made up' });
  const handOver = await open(request, 'hand-over', { userId: ana.id, sequence: 3, appointment: true });
  await book(handOver, iso(wednesday, '10:00'));
  expect(await own(ana)).toMatchObject([{ slot: iso(wednesday, '10:00'), bringsToken: false }]);
  expect((await toldOf(request)).map(({ summary }) => summary.match(/with an .*/)[0])).toEqual([
    'with an identity document, and the present e-token if there is one.',
    'with an identity document.',
  ]);
});

test('B.4.5.1.3 a renewal that is booked for after the certificate’s end gives a warning, before and after', async () => {
  const ana = neighbours.addUser(bank, 'Ana Cruz', ['user'], 2);
  const request = await record(bank, renewal(ana));
  const taskId = await open(request, 'book-pickup', { userId: ana.id });
  const warning = `The certificate of Ana Cruz ends on 8 Mar 2028, 09:00 Manila time, before the pickup on 9 Mar 2028, 10:00 Manila time. They cannot log in between the two.`;
  const { slots } = await as(bank.admin, api.listPickupSlots, { taskId });
  expect(slots.find((one) => one.warning).slot).toBe(iso(wednesday, '09:00'));
  expect(slots.find(({ slot }) => slot === iso(thursday, '10:00')).warning).toBe(warning);
  expect(await refused(as(neighbours.addBank().admin, api.listPickupSlots, { taskId }))).toBe('not-found');

  await book(taskId, iso(thursday, '10:00'));
  const issue = await open(request, 'issue', { userId: ana.id, appointment: true });
  expect((await read(request)).warnings).toEqual([warning]);
  expect((await toldOf(request))[0].summary).toContain(warning);

  await book(issue, iso(tuesday, '10:00'));
  await open(request, 'issue', { userId: ana.id, appointment: true });
  expect((await read(request)).warnings).toEqual([]);
});

describe('a suspension', () => {
  const become = (status) =>
    service.perform(activities.markOvertaken, {
      ...{ participantId: bank.id, by: { status: (bank.status = status) } },
      reason: `The participant is now ${status}.`,
    });
  let request, userId;
  beforeEach(async () => {
    request = await record(bank, enrolment('Ana'));
    [{ userId }] = request.users;
  });
  async function expectCalledOff() {
    expect((await as(bank.admin, api.listPickups, { date: tuesday })).items).toEqual([]);
    const summary = `is cancelled. Do not come: ${bank.name} is suspended. Another time must be booked once it is reinstated.`;
    expect(await eventsOf(request, 'request.pickup-cancelled')).toMatchObject([
      { userId, summary: expect.stringContaining(summary) },
    ]);
  }

  test('C.3.1 a suspension cancels a pickup that is booked, and the reinstatement asks for another', async () => {
    await expected(request, userId, iso(tuesday, '10:00'));
    await become('suspended');
    await expectCalledOff();
    await service.get(WorkflowsService).tellStopped();
    expect(temporal.calls).toContain(`signal stop request/${request.id}/${userId}`);

    const taskId = await open(request, 'book-pickup', { userId, sequence: 3 });
    const announced = async () =>
      (await eventsOf(request, 'task.opened')).filter(({ details }) => details.taskId === taskId);
    expect(await refused(book(taskId, iso(wednesday, '10:00')))).toBe('participant-status C.3');
    expect(await announced()).toEqual([]);
    await become('active');
    expect(await announced()).toMatchObject([
      { details: { step: 'book-pickup', roles: expect.arrayContaining(['participant-admin']) } },
    ]);
    await book(taskId, iso(wednesday, '10:00'));
  });

  test('a pickup that was booked at the instant of the suspension is cancelled too', async () => {
    await book(await open(request, 'book-pickup', { userId }), iso(tuesday, '10:00'));
    await become('suspended');
    expect(await waitFor(request, 'issue', { userId, appointment: true })).toMatchObject({
      stopped: { rebooks: true },
    });
    await expectCalledOff();
  });

  test('a hand-over that is under way is left to finish, and is called off if the suspension refuses it', async () => {
    const taskId = await expected(request, userId, iso(tuesday, '10:00'));
    await service.perform(activities.reserveTask, { taskId, personId: btr.issuer.id });
    await become('suspended');
    expect(await eventsOf(request, 'request.pickup-cancelled')).toEqual([]);
    expect(await service.perform(activities.releaseTask, { taskId })).toMatchObject({ rebooks: true });
    await expectCalledOff();
  });
});

describe('a day that loses hours', () => {
  const edit = (date, hours = null) => {
    neighbours.specialDays.push({ date, name: 'Typhoon', hours });
    const details = { before: null, after: neighbours.specialDays.at(-1) };
    return service.deliver(service.message('calendar.changed', { details }));
  };
  const expectedOn = async (date) =>
    (await as(bank.admin, api.listPickups, { date })).items.map(({ userName }) => userName.split(' ')[0]);

  async function threePickups() {
    const request = await record(bank, enrolment('Ana', 'Dina', 'Tito'));
    for (const [index, time] of ['09:00', '11:30', '15:00'].entries())
      await expected(request, request.users[index].userId, iso(tuesday, time));
    return request;
  }

  test('A.2.2 those who were coming on a day that is closed are told, are no longer expected, and book again', async () => {
    const request = await threePickups();
    await edit(tuesday);
    expect(await expectedOn(tuesday)).toEqual([]);
    const told = await eventsOf(request, 'request.pickup-cancelled');
    expect(told.map(({ userId }) => userId).sort()).toEqual(request.users.map(({ userId }) => userId).sort());
    expect(told[0].summary).toContain('BTr is closed at that time. Another time must be booked.');

    const { userId } = request.users[0];
    await service.get(WorkflowsService).tellStopped();
    expect(temporal.calls).toContain(`signal stop request/${request.id}/${userId}`);
    // A workflow that Temporal has lost comes to the same turn.
    service.now = inManila(monday, '09:05');
    expect(await waitFor(request, 'hand-over', { userId, sequence: 2, appointment: true })).toMatchObject({
      stopped: { rebooks: true },
    });
    await book(await open(request, 'book-pickup', { userId, sequence: 3 }), iso(wednesday, '10:00'));
    expect(await expectedOn(wednesday)).toEqual(['Ana']);
  });

  test('A.2.2 a shortened day keeps the pickups that end within its hours', async () => {
    await threePickups();
    await edit(tuesday, { opens: '08:00', closes: '11:45' });
    expect(await expectedOn(tuesday)).toEqual(['Ana']);
  });

  test('A.2.2 a pickup that was between two steps as its day was closed is found afterwards', async () => {
    const request = await record(bank, enrolment('Ana'));
    const { userId } = request.users[0];
    await book(await open(request, 'book-pickup', { userId }), iso(tuesday, '10:00'));
    await edit(tuesday);
    await open(request, 'hand-over', { userId, appointment: true });
    await service.get(ClosedDaysService).followBookings();
    expect(await expectedOn(tuesday)).toEqual([]);
  });

  test('A.2.2 deadlines on a closed day move to the next business day, unless they are urgent', async () => {
    const ordinary = await record(bank, enrolment('Ana'));
    const taskId = await open(ordinary, 'endorse');
    service.now = inManila(wednesday, '09:00');
    const report = await as(bank.admin, api.reportToken, { userId: bank.signatory.id, ground: 'lost' });
    await open(report, 'evaluate');
    const dueOf = async (request) => (await read(request)).tasks[0].dueAt;

    await edit(tuesday);
    expect(await dueOf(ordinary)).toBe(iso(wednesday, '17:00'));
    await edit(wednesday);
    expect([await dueOf(ordinary), await dueOf(report)]).toEqual([
      iso(thursday, '17:00'),
      iso(wednesday, '11:00'),
    ]);
    expect(await service.perform(activities.readTimers, { taskId, now: 0 })).toMatchObject({
      remindAt: inManila(thursday, '08:00').getTime(),
      dueAt: inManila(thursday, '17:00').getTime(),
    });
  });

  test('B.4.6.1.2 whoever was coming on the last day to collect is given another', async () => {
    const request = await record(bank, enrolment('Ana'));
    const { userId } = request.users[0];
    const issuedAt = addDays(inManila(wednesday, '08:00'), -30).getTime();
    await expected(request, userId, iso(tuesday, '10:00'), 'hand-over', issuedAt);
    await edit(tuesday);
    await book(
      await open(request, 'book-pickup', { userId, sequence: 3, issuedAt }),
      iso(wednesday, '15:00'),
    );
    await open(request, 'hand-over', { userId, sequence: 4, appointment: true, issuedAt });
    expect((await read(request)).tasks).toMatchObject([{ expiresAt: iso(wednesday, '17:00') }]);
  });
});
