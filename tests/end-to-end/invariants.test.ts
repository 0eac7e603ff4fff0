import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import pg from 'pg';
import { anyBreach, liveCertificates } from '../support/breaches';
import { insidesOf } from '../support/insides';
import { bidding, ModelledBank, officersOf } from '../support/modelled-bank';
import { enrolment, reason, revocation, traders } from '../support/paperwork';
import { anySteps, RandomPaperwork } from '../support/random-paperwork';
import { eventually, useSharedOffice } from '../support/sandbox';

/** Another seed gives other moves. Moves that are made at once may still land in either order. */
const seed = Number(process.env.NROSS_TEST_SEED ?? 1);
const steps = Number(process.env.NROSS_TEST_STEPS ?? 120);
const sideBySide = Number(process.env.NROSS_TEST_BANKS ?? 2);
/** Every user who has ever had a certificate is asked after every step, so a long run moves on to new banks. */
const bankCount = Math.max(sideBySide, Math.ceil(steps / 250));

let office, allRounder, officers, database;
const forTreasury = async (content) =>
  office.carry(await (await office.holder('system-administrator')).call(api.submitRequest, { content }));
afterAll(() => Promise.all([forTreasury(revocation('transferred', allRounder)), database.end()]));
useSharedOffice((shared) => (office = shared));

beforeAll(async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator'];
  [allRounder] = (await forTreasury(enrolment(madeUp('Zacarias/Yap/Zulueta', roles)))).users;
  officers = await officersOf(office, allRounder);
  const { adminUrl } = await insidesOf(process.env.NROSS_TEST_DATA);
  // One plan serves every step: making it takes longer than running it.
  database = new pg.Pool({
    connectionString: adminUrl,
    options: '-c plan_cache_mode=force_generic_plan -c jit=off',
  });
});

/** Requests that were overtaken wind up a moment after the call that overtook them. */
const invariantsHold = (participantId) =>
  eventually(async () => {
    const { rows } = await database.query({ name: 'breaches', text: anyBreach, values: [participantId] });
    expect(rows).toEqual([]);
  });

async function expectEveryoneBack(bank) {
  expect(await bank.open()).toEqual([]);
  const remaining = (await bank.list(api.listUsers, { status: 'active' })).map(({ id }) => id);
  expect(remaining.toSorted()).toEqual(bank.model.enrolled.toSorted());
  for (const user of bank.holders) {
    if (remaining.includes(user.userId))
      expect(await user.use(bidding)).toMatch(/^(granted|function-not-granted)$/);
    for (const earlier of user.clients.slice(0, -1))
      expect(await user.use(bidding, earlier)).toBe('token-revoked');
  }
}

/** A bank's whole life: random steps, the way back to work, a few more, and a termination amid what those began. */
async function runBank(bank, moves, stopped) {
  const paperwork = new RandomPaperwork(bank);
  await bank.onboard(traders('Ana', 'Ben', 'Cora'));
  for (const pair of moves.slice(0, -10)) {
    if (stopped()) return;
    await paperwork.make(pair);
  }
  await paperwork.restore();
  await expectEveryoneBack(bank);

  for (const pair of moves.slice(-10)) await paperwork.make(pair);
  await bank.carryForm({ kind: 'participant-termination', reason });
  await paperwork.finish();
  expect(await bank.open()).toEqual([]);
  expect((await database.query(liveCertificates, [bank.id])).rows).toEqual([]);
}

test(
  'B.4.3.2 the invariants hold through random requests and decisions, and through termination',
  async () => {
    const banks = Array.from({ length: bankCount }, () => new ModelledBank(office, officers, invariantsHold));
    const moves = anySteps(seed, steps);
    const [waiting, failures] = [banks.entries(), []];
    async function work() {
      for (const [index, bank] of waiting) {
        if (failures.length > 0) return;
        const own = moves.filter((_, at) => at % bankCount === index);
        await runBank(bank, own, () => failures.length > 0).catch((error) => failures.push(error));
        await bank.leave();
        if (process.env.NROSS_TEST_STEPS)
          process.stderr.write(`Bank ${index + 1} of ${bankCount} has ended.\n`);
      }
    }
    await Promise.all(Array.from({ length: sideBySide }, work));

    const pairs = banks.reduce((sum, bank) => sum + bank.pairs, 0);
    const tally = {};
    for (const [line, count] of banks.flatMap((bank) => Object.entries(bank.tally)).sort())
      tally[line] = (tally[line] ?? 0) + count;
    if (process.env.NROSS_TEST_STEPS) console.log({ seed, steps, pairs, tally });
    if (failures.length > 0) throw failures[0];

    // A run in which nothing happened would prove nothing.
    const [done, refusals] = [true, false].map((wanted) =>
      Object.keys(tally).filter((line) => line.endsWith(': done') === wanted),
    );
    expect(done.length).toBeGreaterThanOrEqual(16);
    expect(refusals.length).toBeGreaterThanOrEqual(6);
    expect(pairs).toBeGreaterThan(steps / 10);
  },
  300_000 + steps * 2000,
);
