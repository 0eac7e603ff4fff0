import { beforeAll, beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refused } from '@nross/testing';
import { certificateEvents } from '../certificates.fixture';
import { enrolment, renewal } from '../forms.fixture';
import { inManila, useRequests } from '../requests.fixture';
import { RenewalClocksService } from './renewal-clocks.service';
import { RenewalFiguresService } from './renewal-figures.service';

const { service, temporal, neighbours, btr, as, record, open } = useRequests();
const { issued, revoked } = certificateEvents(service);

describe('renewal figures', () => {
  const none = { 'not-yet-due': 0, due: 0, 'in-progress': 0, 'awaiting-pickup': 0, expired: 0 };
  const [bank, other] = [neighbours.addBank({ name: 'Bangko Biñan' }), neighbours.addBank()];
  const juans = Object.entries({ Expired: 1, Due: 7, Started: 12, Issued: 20, Later: 33 }).map(
    ([name, days]) => neighbours.addUser(bank, `Juan ${name}`, ['user'], days),
  );
  const list = (query = {}) => as(bank.admin, api.listRenewals, query);
  let started;

  beforeAll(async () => {
    const lasting = (serial, days) => ({ serial, notAfter: addDays(service.now, days).toISOString() });
    await service.deliver(
      ...[bank.admin, bank.signatory, ...juans, other.admin, btr.auditor].map((user) => issued(user)),
    );
    await open((started = await record(bank, renewal(juans[2]))), 'endorse');

    await open(await record(bank, renewal(juans[3])), 'hand-over', { userId: juans[3].id });
    await service.deliver(revoked(juans[3], 'renewed'), issued(juans[3], lasting('renewed', 200)));

    const enrolling = await record(bank, enrolment('Juan New'));
    const [{ userId, name }] = enrolling.users;
    await open(enrolling, 'book-pickup', { userId });
    await service.deliver(issued({ ...juans[0], id: userId, name }, lasting('new', 100)));
  });
  // By UTC it is still Tuesday.
  beforeEach(() => void (service.now = inManila('2028-03-08', '07:00')));

  test('B.4.3.4 each live certificate is listed by days left, with the state and step of its renewal', async () => {
    const { items } = await list({ search: 'juan' });
    expect(items.map(({ holderName, daysLeft, state, step }) => [holderName, daysLeft, state, step])).toEqual(
      [
        ['Juan Expired', -1, 'expired', null],
        ['Juan Due', 5, 'due', null],
        ['Juan Started', 10, 'in-progress', 'endorse'],
        ['Juan Later', 31, 'not-yet-due', null],
        ['Juan New', 98, 'awaiting-pickup', 'book-pickup'],
        ['Juan Issued', 198, 'awaiting-pickup', 'hand-over'],
      ],
    );
    expect(items[2]).toMatchObject({ requestId: started.id, reference: started.reference });
  });

  test('the renewal list is filtered by state, step and days left, and paged', async () => {
    const names = async (query) => (await list(query)).items.map((item) => item.holderName);
    expect(await names({ state: 'due' })).toEqual(['Juan Due']);
    expect(await names({ step: 'endorse' })).toEqual(['Juan Started']);
    expect(await names({ minDays: 5, maxDays: 10, order: 'desc' })).toEqual(['Juan Started', 'Juan Due']);
    expect(await list({ page: 2, pageSize: 1 })).toMatchObject({
      items: [{ holderName: 'Juan Due' }],
      total: 8,
    });
  });

  test('a total that the page does not show is right, whichever way it is counted', async () => {
    const total = async (who, query) => (await as(who, api.listRenewals, { pageSize: 1, ...query })).total;
    expect(await total(btr.auditor)).toBe(10);
    expect(await total(bank.admin, { state: 'not-yet-due' })).toBe(3);
    expect(await total(bank.admin, { search: 'juan' })).toBe(6);
    expect(await total(neighbours.addBank().admin, { page: 2 })).toBe(0);
  });

  test('B.4.3.4 the figures count certificates by state, days left, week and step', async () => {
    const { byState, byDaysLeft, byWeek, byStep } = await as(bank.admin, api.getRenewalFigures, {});
    expect(byState).toEqual({ 'not-yet-due': 3, due: 1, 'in-progress': 1, 'awaiting-pickup': 2, expired: 1 });
    expect(byDaysLeft).toEqual([
      { minDays: null, maxDays: -1, byState: { ...none, expired: 1 } },
      { minDays: 0, maxDays: 7, byState: { ...none, due: 1 } },
      { minDays: 8, maxDays: 14, byState: { ...none, 'in-progress': 1 } },
      { minDays: 15, maxDays: 30, byState: none },
      { minDays: 31, maxDays: 60, byState: { ...none, 'not-yet-due': 1 } },
      { minDays: 61, maxDays: null, byState: { ...none, 'not-yet-due': 2, 'awaiting-pickup': 2 } },
    ]);
    expect(byWeek[1]).toEqual({
      from: '2028-03-15',
      minDays: 7,
      maxDays: 13,
      byState: { ...none, 'in-progress': 1 },
    });
    expect(byWeek.at(-1).byState).toEqual(none);
    expect(byStep).toEqual(['endorse', 'book-pickup', 'hand-over'].map((step) => ({ step, count: 1 })));
    expect(await service.get(RenewalFiguresService).report()).toContainEqual({
      state: 'not-yet-due',
      days_left: '61+',
      value: 4,
    });
  });

  test('BTr sees the renewal figures of every participant, and a participant only its own', async () => {
    const own = await as(bank.admin, api.getRenewalFigures, {});
    expect(own.byParticipant).toEqual([
      { participantId: bank.id, participantName: 'Bangko Biñan', byState: own.byState },
    ]);
    const { byParticipant } = await as(btr.auditor, api.getRenewalFigures, {});
    expect(byParticipant).toHaveLength(3);
    expect(byParticipant).toContainEqual(own.byParticipant[0]);
    expect((await as(btr.auditor, api.getRenewalFigures, { participantId: bank.id })).byState).toEqual(
      own.byState,
    );

    for (const endpoint of [api.getRenewalFigures, api.listRenewals])
      expect(await refused(as(bank.admin, endpoint, { participantId: other.id }))).toBe('not-found');
  });

  test('the renewal list follows a change of name', async () => {
    [bank.name, juans[1].familyName] = ['Bangko Laguna', 'Bagongpangalan'];
    const changed = (name, userId) =>
      service.message(name, { participantId: bank.id, userId, details: { before: {}, after: {} } });
    await service.deliver(changed('participant.changed', null), changed('user.changed', juans[1].id));

    expect((await as(btr.auditor, api.listRenewals, { search: 'bagongpangalan' })).items).toMatchObject([
      { holderName: 'Juan Bagongpangalan', participantName: 'Bangko Laguna' },
    ]);
    expect((await as(bank.admin, api.getRenewalFigures, {})).byParticipant).toMatchObject([
      { participantName: 'Bangko Laguna' },
    ]);
  });
});

describe('one certificate', () => {
  let bank, ana, serial;
  beforeEach(() => {
    bank = neighbours.addBank();
    ana = neighbours.addUser(bank, 'Ana', ['user'], 60);
    ({ serial } = ana.certificate);
  });
  async function timerCalls() {
    await service.get(RenewalClocksService).startAndStopTimers();
    return temporal.calls.splice(0).filter((call) => call.endsWith(`/${serial}`));
  }

  test('its timer is started once, and ended when it is revoked', async () => {
    await service.deliver(issued(ana));
    expect([await timerCalls(), await timerCalls()]).toEqual([
      [`start certificateLife certificate/${serial}`],
      [],
    ]);
    await service.deliver(revoked(ana));
    expect([await timerCalls(), await timerCalls()]).toEqual([[`signal ended certificate/${serial}`], []]);
  });

  test('a revocation that is heard of before the issue, even twice, leaves it unlisted and uncounted', async () => {
    await service.deliver(issued(bank.admin), revoked(ana), revoked(ana), issued(ana));
    expect(await as(bank.admin, api.listRenewals, { pageSize: 1 })).toMatchObject({
      items: [{ userId: bank.admin.id }],
      total: 1,
    });
    expect((await as(bank.admin, api.listRenewals, { search: 'ana lacsamana' })).items).toEqual([]);
    expect(await timerCalls()).toEqual([]);
  });

  test('B.4.5.1.3.1 a notice tells the days that are left when it goes out, and none follows a revocation', async () => {
    const announce = (daysLeft) =>
      service.perform(activities.announceRenewal, {
        serial,
        daysLeft,
        opensWindow: daysLeft === 30,
        reminds: true,
      });
    await service.deliver(issued(ana));
    await announce(60);
    service.now = addDays(service.now, 32);
    await announce(30);
    await service.deliver(revoked(ana));
    await announce(14);

    expect((await service.published()).filter(({ userId }) => userId === ana.id)).toMatchObject([
      { name: 'renewal.reminder', summary: expect.stringContaining('It can be renewed in 30 days.') },
      { name: 'renewal.window-opened', details: { daysLeft: 28 } },
      { name: 'renewal.reminder', summary: expect.stringMatching(/expires in 28 days.*renewed now/) },
    ]);
  });

  test('B.4.5.2.3.4 its expiry opens one revocation, and not before this service’s clock agrees', async () => {
    const expire = () => service.perform(activities.openExpiryRevocation, { serial });
    await service.deliver(issued(ana));
    expect(await refused(expire())).toBe('unavailable');

    [service.now, ana.certificate.state] = [new Date(ana.certificate.notAfter), 'expired'];
    await expire();
    await expire();
    const { items } = await as(bank.admin, api.listRequests, {});
    expect(items).toMatchObject([{ kind: 'certificate-revocation', channel: 'clock', submittedBy: null }]);
    expect(temporal.calls).toContain(`start certificateRevocation request/${items[0].id}`);
  });
});
