import { beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refusalOf, refused } from '@nross/testing';
import { enrolment, handOverKit } from '../forms.fixture';
import { inManila, iso, monday, outcomesOf, useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, record, open, close, read } = useRequests({ pickupCapacity: 2 });

let bank;
beforeEach(() => void (bank = neighbours.addBank()));
const slots = async () => (await as(bank.admin, api.listPickupSlots, {})).slots;
const pickupsOn = async (date) => (await as(bank.admin, api.listPickups, { date })).items;

/** Users whose certificates were issued just now. Each act opens the task that a workflow would have open for it. */
async function issuedTo(...names) {
  const [request, issuedAt] = [await record(bank, enrolment(...names)), service.now.getTime()];
  const users = request.users.map(({ userId }) => {
    async function taskAt(step) {
      const waiting = async () => (await read(request)).tasks.find((task) => task.userId === userId);
      if (!(await waiting()))
        await open(request, step, { userId, issuedAt, appointment: step === 'hand-over' });
      return waiting();
    }
    const act = async (who, endpoint, step, input) =>
      as(who, endpoint, { taskId: (await taskAt(step)).id, ...input });
    return {
      taskAt,
      book: (slot) => act(bank.admin, api.bookPickup, 'book-pickup', { slot }),
      move: (slot) => act(bank.admin, api.bookPickup, 'hand-over', { slot }),
      noShow: () => act(btr.issuer, api.recordNoShow, 'hand-over'),
      handOver: () => act(btr.issuer, api.handOver, 'hand-over', handOverKit),
    };
  });
  return { request, users };
}

test('B.4.6.1.2 a pickup is booked at an offered time, moved, missed, booked again and kept', async () => {
  const [karla] = (await issuedTo('Karla')).users;
  const { expiresAt } = await karla.taskAt('book-pickup');
  const [underWay, later] = [iso(monday, '09:00'), iso(monday, '11:30')];
  service.now = inManila(monday, '09:10');
  expect((await slots())[0].slot).toBe(underWay);

  for (const days of [-1, 0.001, 20, 31])
    expect(await refused(karla.book(addDays(new Date(later), days).toISOString()))).toBe(
      'slot-unavailable B.4.6.1.2',
    );
  await karla.book(later);
  expect(await refused(karla.noShow())).toBe('wrong-step B.4.6.1.2');

  await karla.move(underWay);
  expect((await karla.taskAt('hand-over')).appointment).toBe(underWay);
  await karla.noShow();
  expect(await karla.taskAt('book-pickup')).toMatchObject({ expiresAt });
  await karla.book(later);
  await karla.handOver();

  expect(await pickupsOn(monday)).toMatchObject([
    { slot: underWay, status: 'missed' },
    { slot: later, status: 'kept' },
  ]);
});

test('B.4.6.1.2 a pickup time holds only its capacity, and a moved or missed pickup is booked again', async () => {
  const { users } = await issuedTo('Ana', 'Dina', 'Tito');
  const tuesday = '2028-03-07';
  const [ten, eleven] = [iso(tuesday, '10:00'), iso(tuesday, '11:00')];

  for (const slot of [
    iso(monday, '08:00'),
    iso(tuesday, '17:00'),
    iso(tuesday, '10:10'),
    iso('2028-03-11', '10:00'),
  ])
    expect(await refused(users[0].book(slot))).toBe('slot-unavailable B.4.6.1.2');

  for (const user of users) await user.taskAt('book-pickup');
  const race = await Promise.allSettled(users.map((user) => user.book(ten)));
  expect(race.flatMap(({ reason }) => reason?.message ?? [])).toEqual(['This time is fully booked.']);
  expect(await slots()).toContainEqual({ slot: ten, free: 0 });
  const loser = users[race.findIndex(({ reason }) => reason)];
  await users.find((user) => user !== loser).move(eleven);
  await loser.book(ten);

  expect((await loser.taskAt('hand-over')).dueAt).toBe(iso(tuesday, '17:00'));
  expect((await refusalOf(loser.noShow())).code).toBe('wrong-step');
  service.now = inManila(tuesday, '10:40');
  await loser.noShow();
  await loser.book(eleven);

  for (const user of users) await user.handOver();
  expect((await pickupsOn()).map(({ slot, status }) => `${slot} ${status}`).sort()).toEqual([
    `${ten} kept`,
    `${ten} missed`,
    `${eleven} kept`,
    `${eleven} kept`,
  ]);
});

test('B.4.6.1.2 a booking is shown to its participant alone, and gives up its place when the request ends', async () => {
  const { request, users } = await issuedTo('Lito');
  const [date, slot] = ['2028-03-08', iso('2028-03-08', '08:00')];
  await users[0].book(slot);
  const { id } = await users[0].taskAt('hand-over');
  expect(await pickupsOn(date)).toMatchObject([
    { status: 'booked', reference: request.reference, task: { id } },
  ]);
  expect((await as(neighbours.addBank().admin, api.listPickups, { date })).items).toEqual([]);
  expect(await slots()).toContainEqual({ slot, free: 1 });

  await close(request, 'expired');
  expect(await pickupsOn(date)).toEqual([]);
  expect(await slots()).toContainEqual({ slot, free: 2 });
});

// The users of one request take turns on its row, so only separate requests race for a time.
test('B.4.6.1.2 separate requests that book one time at once do not overfill it', async () => {
  const users = [];
  for (const name of ['Ana', 'Ben', 'Cora', 'Dan', 'Elena', 'Fidel'])
    users.push(...(await issuedTo(name)).users);
  for (const user of users) await user.taskAt('book-pickup');
  const outcomes = await outcomesOf(users.map((user) => user.book(iso('2028-03-09', '10:00'))));
  expect(outcomes.sort()).toEqual(['done', 'done', ...Array(4).fill('slot-unavailable')]);
});
