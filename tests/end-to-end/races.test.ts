import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bidding, lagging, ModelledBank, officersOf } from '../support/modelled-bank';
import { renewal, revocation, traders } from '../support/paperwork';
import { useSharedOffice } from '../support/sandbox';

let office, bank, users;
useSharedOffice((shared) => (office = shared));
beforeAll(async () => {
  bank = new ModelledBank(office, await officersOf(office));
  users = await bank.onboard(traders('Ana', 'Ben', 'Cora', 'Dan'));
});
afterAll(() => bank.leave());

/** How long after the step the other call is sent, as a part of the time that a decision takes on this machine. */
const lags = [0, 0.15, 0.3, 0.5];
const working = 'function-not-granted';

/** Takes a form to a step, and then sends that step and another call. Gives the request, and how each call ended. */
async function race(content, step, lag, rival) {
  const request = await bank.carryForm(content, step);
  return [request, ...(await bank.step(await bank.take(request.tasks[0]), lagging(lag, rival(request))))];
}

test('B.4.3.5 a token that is reported lost during its renewal’s issue never logs in', async () => {
  const [ana] = users;
  for (const lag of lags) {
    const [, issue, report] = await race(renewal(ana), 'issue', lag, () => bank.report(ana, 'lost'));
    expect([issue, report]).toEqual([expect.stringMatching(/^(done|wrong-step|not-eligible)$/), 'done']);
    expect(await ana.use(bidding)).toBe('token-blocked');

    const open = await bank.open();
    const handOver = open.flatMap(({ tasks }) => tasks).filter(({ step }) => step === 'hand-over');
    expect(handOver).toHaveLength(issue === 'done' ? 1 : 0);
    for (const task of handOver) expect(await bank.step(await bank.take(task))).toEqual(['not-eligible']);

    await bank.step(bank.reject(open.at(-1).tasks[0], true));
    for (const request of await bank.open()) await bank.carry(request);
    expect(await ana.use(bidding)).toBe(working);
  }
});

test('of a renewal’s issue and its withdrawal, one wins, the other is told, and the user keeps a certificate', async () => {
  const [, ben] = users;
  for (const lag of lags) {
    const [request, ...outcomes] = await race(renewal(ben), 'issue', lag, (open) => bank.withdraw(open));
    expect([
      ['done', 'carried-out', 'completed'],
      ['wrong-step', 'done', 'withdrawn'],
    ]).toContainEqual([...outcomes, (await bank.carry(request)).status]);
    expect(await ben.use(bidding)).toBe(working);
  }
});

test('of a revocation and its withdrawal, one wins, the other is told, and the request reads as what happened', async () => {
  for (const [index, user] of users.entries()) {
    const leaving = revocation('resigned', user);
    const [{ id }, revoke, withdrawal] = await race(leaving, 'revoke', lags[index], (open) =>
      bank.withdraw(open),
    );
    const { status } = await bank.ask(api.getUser, { userId: user.userId });
    expect([
      ['done', 'too late', 'completed', 'removed', 'token-revoked'],
      ['wrong-step', 'done', 'withdrawn', 'active', working],
    ]).toContainEqual([
      ...[revoke, withdrawal.replace(/carried-out|wrong-step/, 'too late')],
      ...[(await office.settled(id)).status, status, await user.use(bidding)],
    ]);
  }
});
