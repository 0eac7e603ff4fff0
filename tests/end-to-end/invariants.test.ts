import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import fc from 'fast-check';
import { insidesOf, query } from '../support/insides';
import { enrolment, paperworkOf, refused, revocation, traders } from '../support/paperwork';
import { anySpell, RandomPaperwork } from '../support/random-paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

/** Another seed gives other moves. Moves that are made at once may still land in either order. */
const seed = Number(process.env.NROSS_TEST_SEED ?? 1);
const runs = Number(process.env.NROSS_TEST_RUNS ?? 3);

let office, bank, allRounder, paperwork, sql;
const forTreasury = async (content) =>
  office.carry(await (await office.holder('system-administrator')).call(api.submitRequest, { content }));
afterAll(() => forTreasury(revocation('transferred', allRounder)));
useSharedOffice((shared) => (office = shared));
const { ask, byLetter } = paperworkOf(() => office);

beforeAll(async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator'];
  [allRounder] = (await forTreasury(enrolment(madeUp('Zacarias/Yap/Zulueta', roles)))).users;
  const participant = { investorType: 'broker' };
  bank = await onboardBank(office, traders('Ana', 'Ben', 'Cora', 'Dan'), { participant, validDays: 20 });

  // The officer who holds every role comes first, and so takes every step that he is let take.
  const { items } = await ask(api.listUsers, { participantId: treasuryId, status: 'active' });
  const ours = items.filter(({ id, roles }) => roles.length === 1 || id === allRounder.userId);
  const officers = ours.sort((a, b) => b.roles.length - a.roles.length);
  const locals = await Promise.all(
    [bank.admin, bank.signatory].map(({ username }) => office.people.find(username)),
  );
  const crowd = [...officers, ...locals];
  for (const person of crowd) await office.seatOf(person);
  paperwork = new RandomPaperwork(office, bank, crowd);

  const { adminUrl } = await insidesOf(process.env.NROSS_TEST_DATA);
  sql = (text) => query(adminUrl, text, [bank.id]);
});

const live =
  'SELECT * FROM certificate_authority.certificates WHERE participant_id = $1 AND revoked_at IS NULL';
const ended = `SELECT id FROM requests.requests WHERE participant_id = $1 AND status <> 'open'`;
const awaited = `SELECT user_id FROM requests.tasks WHERE status = 'open' AND step IN ('book-pickup', 'hand-over')`;

/** Each query finds the rows that break its rule. */
const breaches = {
  'two live certificates for one user': `SELECT user_id FROM (${live}) c GROUP BY 1 HAVING count(*) > 1`,
  'two live certificates on one token': `SELECT token_serial FROM (${live}) c GROUP BY 1 HAVING count(*) > 1`,
  'the admissions and the CA disagree': `
    SELECT serial FROM certificate_authority.certificates c LEFT JOIN identity.admissions a USING (serial)
    WHERE participant_id = $1 AND (a.user_id IS NULL OR (c.revoked_at IS NULL) <> (a.revoked_at IS NULL))`,
  'a profile beyond its group': `
    SELECT username FROM profiles.individual_profiles p JOIN profiles.group_profiles g ON code = group_code
    WHERE participant_id = $1 AND NOT p.functions <@ g.functions`,
  'one person in two roles on one request': `
    SELECT request_id, person FROM (
      SELECT request_id, decision #>> '{by,id}' AS person,
        CASE WHEN step IN ('issue', 'hand-over', 'revoke') THEN 'carry-out'
             WHEN step = 'application-password' OR (step = 'correct' AND channel = 'paper') THEN 'evaluate'
             WHEN step = 'correct' THEN 'prepare' ELSE step END AS duty
      FROM requests.tasks t JOIN requests.requests r ON r.id = request_id
      WHERE r.participant_id = $1 AND decision ->> 'action' <> 'book-pickup'
      UNION SELECT id, submitted_by ->> 'id', CASE channel WHEN 'paper' THEN 'evaluate' ELSE 'prepare' END
      FROM requests.requests WHERE participant_id = $1
    ) duties GROUP BY 1, 2 HAVING count(*) > 1`,
  'an ended request with a task': `SELECT step FROM requests.tasks WHERE status = 'open' AND request_id IN (${ended})`,
  'an ended request with a claim': `SELECT key FROM requests.claims WHERE request_id IN (${ended})`,
  'an ended request with a pickup': `SELECT slot FROM requests.pickups WHERE status = 'booked' AND request_id IN (${ended})`,
  'a reserved token that no request will hand over': `
    SELECT serial FROM certificate_authority.tokens
    WHERE participant_id = $1 AND status = 'personalised' AND holder_id NOT IN (${awaited})`,
  'a removed user with a certificate, a profile or a task': `
    SELECT username FROM identity.users WHERE participant_id = $1 AND status = 'removed' AND id IN (
      SELECT user_id FROM (${live}) c UNION SELECT user_id FROM profiles.profiles
      UNION SELECT user_id FROM requests.tasks WHERE status = 'open' AND step <> 'revoke')`,
  'an open request that waits for nobody': `
    SELECT reference FROM requests.requests r LEFT JOIN requests.subjects s ON request_id = id AND s.status = 'open'
    WHERE participant_id = $1 AND r.status = 'open' AND NOT EXISTS (
      SELECT FROM requests.tasks t WHERE t.request_id = r.id AND status = 'open' AND (t.user_id IS NULL OR t.user_id = s.user_id))`,
};
const anyBreach = Object.entries(breaches)
  .map(([rule, rows]) => `SELECT '${rule}' AS rule, to_jsonb(found) AS found FROM (${rows}) found`)
  .join(' UNION ALL ');

/** Requests that were overtaken wind up a moment after the call that overtook them. */
async function expectInvariants() {
  await eventually(async () => expect(await sql(anyBreach)).toEqual([]), 15);
  const { status } = await ask(api.getParticipant, { participantId: bank.id });
  const call = (await office.seatOf(bank.admin)).call(api.getSession, {});
  if (status === 'active') await call;
  else expect(await refused(call)).toMatch(/^(participant-disabled|token-revoked)/);
  return status;
}

test('B.4.3.2 the invariants hold through random requests and decisions, and through termination', async () => {
  await fc.assert(
    fc.asyncProperty(anySpell, async (sequence) => {
      for (const together of sequence) {
        await Promise.all(together.map((move) => paperwork.make(move)));
        await expectInvariants();
      }
    }),
    // Each run starts where the last one ended, so a failing one cannot be shrunk.
    { seed, numRuns: runs, endOnFailure: true },
  );

  // A run in which nothing happened would prove nothing.
  const variety = async (column, table) =>
    (await sql(`SELECT count(DISTINCT ${column})::int FROM ${table} WHERE participant_id = $1`))[0].count;
  const { done, idle, ...refusals } = paperwork.tally;
  expect(done).toBeGreaterThan(Math.max(25, idle ?? 0));
  expect(Object.keys(refusals).length).toBeGreaterThanOrEqual(4);
  expect(await variety('kind', 'requests.requests')).toBeGreaterThanOrEqual(7);
  expect(await variety('status', 'requests.requests')).toBeGreaterThanOrEqual(3);
  expect(await variety('ground', 'certificate_authority.certificates')).toBeGreaterThanOrEqual(2);

  await office.carry(await byLetter(bank, 'termination'));
  expect(await expectInvariants()).toBe('terminated');
  await eventually(async () =>
    expect(await paperwork.list(api.listRequests, { status: 'open' })).toEqual([]),
  );
  await expectInvariants();
  expect(await sql(live)).toEqual([]);
}, 300_000);
