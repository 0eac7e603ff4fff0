import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { refusalOf, refused } from '@nross/testing';
import {
  amendment,
  checks,
  details,
  enrolment,
  passwordReset,
  reissue,
  renewal,
  replacement,
  revocation,
} from '../forms.fixture';
import { useRequests } from '../requests.fixture';
import { strandedSql } from './stranded';
import { StrandingService } from './stranding.service';

const { service, neighbours, btr, as, submit, record, open, close, read, eventsOf } = useRequests();
const officers = [btr.evaluator, btr.endorser, btr.issuer];

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
// The review looks at every open task, so a test leaves none for the next.
afterEach(async () => {
  for (const officer of officers) {
    officer.password.state = 'current';
    officer.certificate.state = 'active';
  }
  for (const request of (await as(btr.auditor, api.listRequests, { status: 'open' })).items)
    await close(request, 'rejected');
});

const online = (content) => submit(bank.admin, content);
const review = () => service.get(StrandingService).review();
const gauge = () => service.get(StrandingService).count();
const listed = () => service.sql(strandedSql.replace(/(FROM|JOIN) /g, '$1 requests.'));
const told = async (request) =>
  (await eventsOf(request, 'task.stranded', 'task.unstranded')).map(({ name }) => name);

async function awaitingApproval(content) {
  const request = await online(content);
  await open(request, 'approve');
  return request;
}

async function stranded(content) {
  const request = await awaitingApproval(content);
  bank.signatory.status = 'removed';
  return request;
}

describe('at submission', () => {
  test('a request that no signatory who can log in may approve is refused, and paper works', async () => {
    const due = neighbours.addUser(bank, 'Cora', ['signatory'], 20);
    bank.signatory.certificate.state = 'blocked';
    expect(await refusalOf(online(renewal(ana, due)))).toMatchObject({
      code: 'no-approver',
      detail: expect.stringContaining('every Signatory who can log in is named in the request'),
      remedy: 'Send BTr a signed paper form.',
    });
    expect((await online(renewal(ana))).status).toBe('open');
    expect((await record(bank, renewal(due))).status).toBe('open');
  });

  test('a bank that has no signatory is told so, and how to stop a leaver meanwhile', async () => {
    bank.signatory.status = 'removed';
    expect(await refusalOf(online(revocation('resigned', ana)))).toMatchObject({
      detail: 'Nobody can take the step “Approve”: there is no Signatory.',
      remedy: 'Send BTr a signed paper form. Reporting a leaver stops their access at once.',
    });
  });

  test('a request that no officer may evaluate is refused, and the way that it names works', async () => {
    const content = passwordReset(btr.auditor);
    expect(await refusalOf(submit(btr.evaluator, content))).toMatchObject({
      code: 'no-officer',
      detail: expect.stringContaining('every User Administrator who can log in has another duty'),
      remedy: 'Have an officer who is not needed for its steps submit it.',
    });
    expect((await submit(btr.endorser, content)).status).toBe('open');
  });

  test('while the only endorser is locked out, a request is refused, and the reset of his password is not', async () => {
    btr.endorser.password.state = 'locked';
    expect((await refusalOf(online(amendment(ana)))).remedy).toContain('A password reset');
    expect((await record(btr, passwordReset(btr.endorser))).status).toBe('open');
  });

  test('B.3.1 a reset is refused if the only User Administrator knows the token password', async () => {
    ana.tokenPasswordKnownTo = btr.evaluator.id;
    expect((await refusalOf(online(passwordReset(ana)))).detail).toContain('both of the user’s passwords');
  });

  test('a correction is refused if it names the only signatory', async () => {
    const taskId = await open(await online(amendment(ana)), 'correct');
    const correction = { taskId, content: amendment(bank.signatory) };
    expect(await refused(as(bank.admin, api.correct, correction))).toBe('no-approver B.4.5.1.3.1');
  });

  test('a correction is refused if those who reviewed the first form leave nobody for a step', async () => {
    const both = neighbours.addUser(btr, 'Zenaida Zulueta', ['user-administrator', 'approving-officer']);
    const request = await online(amendment(ana));
    await as(both, api.evaluate, { taskId: await open(request, 'evaluate'), checks });
    btr.endorser.certificate.state = 'expired';
    const correction = { taskId: await open(request, 'correct'), content: amendment(ben) };
    expect(await refused(as(bank.admin, api.correct, correction))).toBe('no-officer C.1.1');
    both.status = 'removed';
  });

  test('B.4.3.5 a report is never refused for want of a taker, on a form either', async () => {
    for (const person of [bank.signatory, ...officers]) person.password.state = 'locked';
    await as(bank.admin, api.reportToken, { userId: ana.id, ground: 'lost' });
    await online(replacement(ben, 'lost'));
    expect([ana, ben].map(({ certificate }) => certificate.state)).toEqual(['blocked', 'blocked']);
  });

  test('what would restore BTr’s only evaluator is accepted, and is then shown to wait for the custodians', async () => {
    btr.evaluator.certificate.state = 'expired';
    expect((await refusalOf(online(amendment(ana)))).remedy).toContain('nross recover');
    const request = await submit(btr.endorser, reissue(btr.evaluator, 'expired'));
    await open(request, 'evaluate');
    await review();
    expect((await read(request)).warnings).toEqual([expect.stringContaining('nross recover')]);
  });
});

describe('later', () => {
  test('when the only signatory resigns, a leaver’s revocation is told of once, and shows the paper route', async () => {
    const request = await awaitingApproval(revocation('resigned', ana));
    await review();
    expect([await told(request), await gauge(), await listed()]).toEqual([[], 0, []]);

    bank.signatory.status = 'removed';
    await Promise.all([review(), review()]);
    await review();
    const cause =
      'Nobody can take the step “Approve”: there is no Signatory. ' +
      'Send BTr a signed paper form, which takes this request’s place. Reporting a leaver stops their access at once.';
    expect(await eventsOf(request, 'task.stranded')).toMatchObject([
      { summary: `${request.reference}: ${cause}`, details: { step: 'approve', roles: ['signatory'] } },
    ]);
    expect((await read(request)).warnings).toEqual([cause]);
    expect(await listed()).toMatchObject([{ reference: request.reference, since: service.now, cause }]);
    expect(await gauge()).toBe(1);
  });

  test.each([
    ['a lock', (one) => (one.password.state = 'locked'), 'A password reset lets the Signatory'],
    ['a report', (one) => (one.certificate.state = 'blocked'), 'no Signatory can log in'],
    ['an expiry', (one) => (one.certificate.state = 'expired'), 'no Signatory can log in'],
    ['the loss of the role', (one) => (one.roles = ['user']), 'there is no Signatory'],
  ])('%s strands a task, until a taker is back', async (_, strike, words) => {
    const request = await awaitingApproval(amendment(ana));
    strike(bank.signatory);
    await review();
    expect((await read(request)).warnings).toEqual([expect.stringContaining(words)]);

    neighbours.addUser(bank, 'Cora', ['signatory']);
    await review();
    expect([(await read(request)).warnings, await gauge(), await listed()]).toEqual([[], 0, []]);
    expect(await told(request)).toEqual(['task.stranded', 'task.unstranded']);
  });

  test('a batch is told of once, and a new cause changes its page without another notice', async () => {
    const request = await record(bank, renewal(ana, ben));
    for (const { id: userId } of [ana, ben]) await open(request, 'issue', { userId });
    btr.issuer.password.state = 'locked';
    await review();
    expect((await read(request)).warnings).toEqual([expect.stringContaining('A password reset')]);

    btr.evaluator.password.state = 'locked';
    await review();
    expect((await read(request)).warnings).toEqual([expect.stringContaining('nross recover')]);
    expect([await told(request), await gauge(), (await listed()).length]).toEqual([['task.stranded'], 2, 1]);
  });

  test('a task that a suspension pauses is not stranded, but a revocation that its signatory cannot reach is', async () => {
    const paused = await awaitingApproval(amendment(ana));
    const leaver = await awaitingApproval(revocation('resigned', ben));
    bank.status = 'suspended';
    await service.perform(activities.markOvertaken, {
      ...{ participantId: bank.id, by: { status: 'suspended' } },
      reason: 'The participant is now suspended.',
    });
    await review();
    expect([await told(paused), await told(leaver)]).toEqual([[], ['task.stranded']]);
    expect((await read(leaver)).warnings).toEqual([
      expect.stringContaining('is suspended. Send BTr a signed paper form'),
    ]);
  });
});

describe('a paper form', () => {
  const isWaiting = async (request) => (await read(request)).tasks.length > 0;

  test('is offered to the User Administrator alone, in place of a stranded request', async () => {
    const offered = async (who) =>
      (await as(who, api.listClaimedUsers, { participantId: bank.id })).items.map(
        ({ mayReplace }) => mayReplace,
      );
    await awaitingApproval(renewal(ana));
    expect(await offered(btr.evaluator)).toEqual([false]);
    bank.signatory.status = 'removed';
    expect([await offered(btr.evaluator), await offered(bank.admin)]).toEqual([[true], [false]]);
  });

  test('takes the place of a stranded revocation, only for the leavers whom it names', async () => {
    const request = await stranded(revocation('resigned', ana, ben));
    const { reference } = await record(bank, revocation('resigned', ana));
    expect((await read(request)).users).toMatchObject([
      { status: 'overtaken', reason: expect.stringContaining(reference) },
      { status: 'open' },
    ]);
    await record(bank, revocation('transferred', ben));
    expect(await isWaiting(request)).toBe(false);
  });

  test.each([
    ['an enrolment', () => enrolment('Cora')],
    ['a renewal', () => renewal(ana)],
    ['a password reset', () => passwordReset(ana)],
    ['an amendment', () => amendment(ana, [], ['holdings.view'])],
    ['a list of workstations', () => details({ workstations: ['10.0.0.1'] })],
    [
      'a new name and a role',
      () => details({ name: 'Bago', users: [{ userId: ana.id, roles: ['signatory'] }] }),
    ],
  ])('for %s waits for a request that can go on, and takes the place of one that cannot', async (_, form) => {
    const request = await awaitingApproval(form());
    expect(await refused(record(bank, form()))).toBe('already-requested B.4.3.2');
    bank.signatory.certificate.state = 'expired';
    expect((await record(bank, form())).status).toBe('open');
    expect(await isWaiting(request)).toBe(false);
  });

  const roles = (...held) => details({ users: [{ userId: ana.id, roles: held }] });
  const listing = (...workstations) => details({ workstations });
  test.each([
    ['a leaver', () => [revocation('resigned', ana), renewal(ana)]],
    ['a function', () => [amendment(ana, [], ['holdings.view']), amendment(ana)]],
    ['a role', () => [roles('user'), roles('participant-admin')]],
    ['an address', () => [listing('10.0.0.1'), listing('10.0.0.1', '10.0.0.2')]],
  ])('never cancels the stranded removal of %s', async (_, forms) => {
    ana.roles = ['user', 'participant-admin'];
    const [removal, other] = forms();
    const request = await stranded(removal);
    expect(await refused(record(bank, other))).toBe('already-requested B.4.3.2');
    expect(await isWaiting(request)).toBe(true);
  });
});
