import { Refusal } from '@nross/policy';
import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  amendment,
  enrolment,
  passwordReset,
  reissue,
  renewal,
  revocation,
  traders,
} from '../support/paperwork';
import { hosts, parts } from './replicas';

const servers = ['kafka', 'temporal', 'postgresql'];

/** What a client does about an outage: it sends the same call again. Any other failure fails the test. */
export async function persistently(call) {
  for (const giveUp = Date.now() + 240_000; ; await sleep(500)) {
    try {
      return await call();
    } catch (error) {
      const code = error instanceof Refusal ? error.problem.code : error.code;
      // The first try went through, and only its answer was lost.
      if (code === 'already-shown') return undefined;
      if (!/^(unavailable|ECONN|EPIPE|UND_ERR_SOCKET)/.test(code) || Date.now() > giveUp) throw error;
    }
  }
}

const changes = [
  renewal,
  (user) => reissue(user, 'compromised'),
  passwordReset,
  (user) => amendment(user, ['auction.bid']),
];

/**
 * Takes made-up users through four requests each, and kills every part and server at seeded moments among the
 * acknowledgements. Returns what was acknowledged, with the outcome that each request should have.
 */
export async function storm({ clerks, replicas, outside, requests: count, seed }) {
  const acknowledged = { requests: new Map(), tasks: [], serials: [] };
  const targets = Array(Math.ceil(count / 70))
    .fill([...parts, ...servers])
    .flat();
  const blow = fc.record({
    after: fc.integer({ min: 1, max: count * 3 }),
    ms: fc.nat(500),
    where: fc.subarray(hosts, { minLength: 1 }),
  });
  const blows = fc.sample(fc.noBias(blow), { seed, numRuns: targets.length });

  let failed = false;
  const restarts = {};
  const kills = blows.map(async ({ after, ms, where }, index) => {
    const target = targets[index];
    while (!failed && acknowledged.tasks.length < after) await sleep(20);
    await sleep(ms);
    if (!servers.includes(target)) return replicas.kill(target, where);
    await (restarts[target] = Promise.resolve(restarts[target]).then(async () => {
      await outside.kill(target);
      await outside.start(target);
    }));
  });

  const onAnswer = (task, answer) => {
    acknowledged.tasks.push(task.id);
    if (answer?.issued) acknowledged.serials.push(answer.issued.serial);
  };
  async function file(content, { withdrawn = false } = {}) {
    const request = await clerks.submit(content);
    acknowledged.requests.set(request.id, withdrawn ? 'withdrawn' : 'completed');
    return clerks.carry(withdrawn ? await clerks.withdraw(request) : request, { validDays: 20, onAnswer });
  }
  async function story(number) {
    const [user] = (await file(enrolment({ ...traders('Ana')[0], email: `storm${number}@bank.example` })))
      .users;
    await file(changes[number % changes.length](user));
    await file(passwordReset(user), { withdrawn: true });
    await file(revocation('resigned', user));
  }

  let next = 0;
  const lanes = Array.from({ length: 8 }, async () => {
    while (!failed && next < count / 4) await story(next++);
  });
  await Promise.all(lanes).catch((error) => {
    failed = true;
    throw error;
  });
  await Promise.all(kills);
  return acknowledged;
}
