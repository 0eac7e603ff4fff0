import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { BusinessCalendar } from '@nross/policy';
import { madeUp } from '@nross/sandbox';
import {
  details,
  newSigningRequest,
  paperworkOf,
  reason,
  refused,
  reissue,
  traders,
} from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, ana, ben;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, use, complete, reach, stepsOf } = paperworkOf(() => office);

beforeAll(async () => {
  const bidder = madeUp('Ana//Lacsamana', ['user'], ['auction.bid', 'holdings.view']);
  bank = await onboardBank(office, [bidder, ...traders('Ben')]);
  [ana, ben] = bank.users;
});

const isTold = (user, search) =>
  eventually(async () => {
    const { items } = await (await office.seatOf(user)).call(api.listNotifications, { search });
    expect(items).not.toEqual([]);
  });

test('B.4.5.1.4.6 a reissue is booked before its issue, is refused on any other token, and outlasts a closed day', async () => {
  const { tokenSerial } = (await userOf(ben)).certificate;
  const request = await office.record(bank.id, reissue(ben, 'both-locked'));
  const booking = await reach(request, 'book-pickup');
  // Other tests book on the first and the last of the days on offer.
  const { slots } = await ask(api.listPickupSlots, {});
  const { slot } = slots[Math.floor(slots.length / 2)];
  await booking.seat.call(api.bookPickup, { taskId: booking.taskId, slot });
  await isTold(bank.admin, 'and the present e-token');

  const { taskId, seat } = await reach(request, 'issue');
  const [another] = await office.stock(seat);
  const csr = await newSigningRequest();
  expect(await refused(seat.call(api.issue, { taskId, tokenSerial: another, csr }))).toBe(
    'token-unavailable B.4.6.2.1',
  );

  const officer = await office.holder('approving-officer');
  const date = new BusinessCalendar((await ask(api.getSession, {})).rules.week).dateOf(new Date(slot));
  await officer.call(api.setCalendarDay, { date, name: 'Typhoon', hours: null });
  try {
    await eventually(async () =>
      expect((await office.read(request.id)).tasks).toMatchObject([{ step: 'book-pickup' }]),
    );
    expect((await ask(api.listPickups, { date })).items).toEqual([]);
  } finally {
    await officer.call(api.clearCalendarDay, { date });
  }

  expect(await stepsOf(request)).toBe('book-pickup issue hand-over');
  expect((await userOf(ben)).certificate.tokenSerial).toBe(tokenSerial);
  for (const user of [ben, bank.admin]) await isTold(user, 'BTr is closed at that time');
});

test('C.2 a dealer becomes a broker: its users keep their usernames and tokens, and lose what a broker may not do', async () => {
  await use(ana, 'auction.bid');
  await complete(bank, details({ investorType: 'broker' }));
  expect(await refused(use(ana, 'auction.bid'))).toBe('function-not-granted C.5');
  expect(await use(ana)).toMatchObject({ username: ana.username });
  expect((await ask(api.getParticipant, { participantId: bank.id })).investorType).toBe('broker');
});

test('A.3 BTr opens the continuity site for all participants, who are told', async () => {
  const period = { from: '2150-03-02T00:00:00.000Z', until: '2150-03-04T00:00:00.000Z' };
  const content = { kind: 'continuity-access', ...period, reason, allParticipants: true };
  const request = await (await office.holder('system-administrator')).call(api.submitRequest, { content });
  expect(await stepsOf(request)).toBe('evaluate endorse');
  expect((await ask(api.getParticipant, { participantId: bank.id })).continuity).toEqual([period]);
  await isTold(bank.admin, 'may connect from the continuity site');
});
