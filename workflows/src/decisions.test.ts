import { describe, expect, test } from '@jest/globals';
import { ana, ben, officer, refusalOf, submit, until } from './requests.fixture';
import { useTemporal } from './temporal.fixture';

const temporal = useTemporal();

const amendment = { kind: 'profile-amendment', userId: 'ana', add: ['auction.bid'], remove: [] };
const enrolment = { kind: 'user-enrolment', users: [{ email: 'ana@example.org', functions: [] }] };
const reissue = { kind: 'certificate-reissue', userId: 'ana', ground: 'revoked' };
const onPaper = { channel: 'paper' };
const overtaken = { outcome: 'overtaken', reason: 'Ana Cruz has left.' };

const story = () => temporal.services.story;
const storyAfter = (line) => story().slice(story().lastIndexOf(line) + 1);
const inputsOf = (name) => temporal.services.inputsOf(name);
const closings = () => inputsOf('close').map(({ closing }) => closing);
const stop = ({ workflowId, id }, taskId = id) =>
  temporal.handleOf(workflowId).signal('stop', { workflowId, taskId, closing: overtaken });

describe('the review', () => {
  test('C.1.2.2 a returned request is corrected and reviewed from the start, and the correction is carried out', async () => {
    const request = await submit(temporal, amendment);
    await request.decide(await request.carry('endorse'), 'return', { reason: 'The wrong function.' });
    temporal.services.requests.get(request.id).content = { ...amendment, add: ['auction.view'] };
    await request.carry();

    const review = ['wait: approve', 'wait: evaluate', 'wait: endorse'];
    expect(story()).toEqual([
      ...review,
      'wait: correct',
      ...review,
      'profiles.amendProfile',
      'request completed',
    ]);
    expect(inputsOf('amendProfile')).toMatchObject([{ add: ['auction.view'] }]);
  });

  test('a rejected request closes with the reason, and nothing is carried out', async () => {
    const request = await submit(temporal, amendment);
    await request.decide(await request.carry('evaluate'), 'reject', { reason: 'Not cleared.' });

    expect(story()).toEqual(['wait: approve', 'wait: evaluate', 'request rejected']);
    expect(closings()).toEqual([{ outcome: 'rejected', reason: 'Not cleared.' }]);
  });

  test.each(['approve', 'evaluate', 'endorse'])(
    'B.4.3.5 a false alarm at %s lifts no block wholesale: its record lifts those that it settles',
    async (step) => {
      const request = await submit(temporal, { kind: 'token-replacement', userId: 'ana', ground: 'lost' });
      await request.decide(await request.carry(step), 'reject', {
        reason: 'It was found.',
        falseAlarm: true,
      });

      expect(storyAfter(`wait: ${step}`)).toEqual(['request rejected']);
    },
  );
});

describe('a decision', () => {
  test('is refused out of turn, from the wrong role, from a barred person, unreadable, and a second time', async () => {
    temporal.services.terms.approve = () => ({ barred: { preparer: 'same-person' } });
    const request = await submit(temporal, amendment);
    const task = await request.taskAt('approve');
    const refusalFor = (person) => refusalOf(request.decide(task, 'approve', {}, { ...officer, ...person }));

    expect(await refusalOf(request.decide(task, 'endorse'))).toMatchObject({ code: 'wrong-step' });
    expect(await refusalFor({ roles: ['auditor'] })).toMatchObject({ code: 'wrong-role' });
    expect(await refusalFor({ id: 'preparer' })).toMatchObject({ code: 'same-person' });
    expect(await refusalFor({ participantId: 'another bank' })).toMatchObject({ code: 'not-found' });
    expect(await refusalOf(request.workflow.executeUpdate('decide'))).toMatchObject({ code: 'wrong-step' });
    expect(inputsOf('recordDecision')).toEqual([]);

    await request.decide(task);
    expect(await refusalOf(request.decide(task))).toMatchObject({ code: 'wrong-step' });
    expect(inputsOf('recordDecision')).toHaveLength(1);
  });

  test('is taken once when two people send it at the same moment', async () => {
    const request = await submit(temporal, { kind: 'group-profile' }, onPaper);
    const task = await request.carry('create-group');
    const answers = await Promise.allSettled([request.decide(task), request.decide(task)]);

    expect(answers.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(storyAfter('wait: create-group')).toEqual(['profiles.saveGroup', 'request completed']);
  });

  test('whose effect is refused leaves the step open, and can be taken again', async () => {
    temporal.services.refuseOnce('issueCertificate', 'token-in-use', 'TK-0001 is another user’s.');
    const request = await submit(temporal, reissue, onPaper);
    const task = await request.carry('issue');

    expect(await refusalOf(request.decide(task))).toMatchObject({ detail: 'TK-0001 is another user’s.' });
    expect(storyAfter('wait: issue')).toEqual([
      'identity.confirmHolder',
      'certificate-authority.issueCertificate',
    ]);
    expect(inputsOf('recordDecision')).toMatchObject([{ decision: { action: 'endorse' } }]);

    await request.decide(task, 'issue', { tokenSerial: 'TK-0002' });
    expect(inputsOf('issueCertificate').at(-1)).toMatchObject({ tokenSerial: 'TK-0002' });
    expect(inputsOf('recordDecision').at(-1)).toMatchObject({ result: { issued: { serial: 'NEW' } } });
    expect(story().at(-1)).toBe('wait: book-pickup');
  });

  test('whose effect meets a fault is retried, and then goes through', async () => {
    temporal.services.answers.amendProfile = () => {
      if (inputsOf('amendProfile').length === 1) throw new Error('The database is down.');
    };
    await (await submit(temporal, amendment, onPaper)).carry();

    expect(storyAfter('wait: endorse')).toEqual([
      'profiles.amendProfile',
      'profiles.amendProfile',
      'request completed',
    ]);
  });
});

describe('a step with an effect', () => {
  const callsSince = (count) => temporal.services.calls.slice(count).map(({ name }) => name);
  async function atIssue() {
    const request = await submit(temporal, reissue, onPaper);
    return { request, task: await request.carry('issue'), before: temporal.services.calls.length };
  }

  test('is reserved before its effect, and has none if the reservation is refused', async () => {
    const { request, task, before } = await atIssue();
    temporal.services.refuseOnce('reserveTask', 'wrong-step', 'This task is no longer open.');
    expect(await refusalOf(request.decide(task))).toMatchObject({ code: 'wrong-step' });
    expect(callsSince(before)).toEqual(['reserveTask']);

    await request.decide(task);
    expect(callsSince(before + 1).slice(0, 2)).toEqual(['reserveTask', 'confirmHolder']);
    expect(inputsOf('reserveTask').at(-1)).toMatchObject({ taskId: task.id, personId: officer.id });
    expect(inputsOf('releaseTask')).toEqual([]);
  });

  test('is released when its effect is refused, before the person is told', async () => {
    const { request, task, before } = await atIssue();
    temporal.services.refuseOnce('confirmHolder', 'not-eligible', 'The e-token is reported lost.');

    expect(await refusalOf(request.decide(task))).toMatchObject({ code: 'not-eligible' });
    expect(callsSince(before)).toEqual(['reserveTask', 'confirmHolder', 'releaseTask']);
    expect(inputsOf('releaseTask')).toMatchObject([{ taskId: task.id }]);
  });

  test('ends its share at the release, if the share was stopped while it was reserved', async () => {
    const { request, task } = await atIssue();
    temporal.services.refuseOnce('confirmHolder', 'not-eligible', 'Ana Cruz is no longer a user.');
    temporal.services.answers.releaseTask = () => overtaken;

    expect(await refusalOf(request.decide(task))).toMatchObject({ code: 'not-eligible' });
    await request.ended;
    expect(closings()[0]).toEqual(overtaken);
  });
});

describe('a request that ends early', () => {
  test('is withdrawn during its review, but not by a withdrawal of another request', async () => {
    const request = await submit(temporal, amendment);
    await request.carry('evaluate');

    expect(await refusalOf(request.withdraw('A mistake.', 'another'))).toMatchObject({ code: 'not-found' });
    await request.withdraw('No longer needed.');
    expect(storyAfter('wait: evaluate')).toEqual(['requests.markWithdrawn', 'request withdrawn']);
    expect(closings()).toEqual([{ outcome: 'withdrawn', reason: 'No longer needed.' }]);
  });

  test('goes on when its withdrawal is refused', async () => {
    temporal.services.refuseOnce('markWithdrawn', 'carried-out', 'It is too late.');
    const request = await submit(temporal, amendment, onPaper);
    await request.taskAt('endorse');

    expect(await refusalOf(request.withdraw('No longer needed.'))).toMatchObject({ code: 'carried-out' });
    await request.carry();
    expect(story().at(-1)).toBe('request completed');
  });

  test('is stopped at its open task, and not by a stop for a task that is over', async () => {
    const request = await submit(temporal, amendment);
    const first = await request.taskAt('approve');
    await stop(await request.carry('evaluate'), first.id);
    await stop(await request.carry('endorse'));
    await request.ended;

    expect(story()).toEqual(['wait: approve', 'wait: evaluate', 'wait: endorse', 'request overtaken']);
    expect(closings()).toEqual([overtaken]);
  });

  test('is stopped between two tasks', async () => {
    temporal.services.answers.openTask = () => ({ stopped: overtaken });
    await (
      await submit(temporal, amendment)
    ).ended;

    expect(story()).toEqual(['wait: approve', 'request overtaken']);
    expect(closings()).toEqual([overtaken]);
  });

  test('C.3.1 is stopped by the request that overtakes it', async () => {
    const waiting = await submit(temporal, amendment);
    const { workflowId, id: taskId } = await waiting.taskAt('approve');
    const ended = { workflowId: 'request/ended', taskId: 'gone', closing: overtaken };
    temporal.services.answers.markOvertaken = () => [ended, { workflowId, taskId, closing: overtaken }];
    const suspension = await submit(temporal, { kind: 'participant-suspension' }, onPaper);
    await Promise.all([suspension.carry(), waiting.ended]);

    expect(
      Object.fromEntries(inputsOf('close').map(({ requestId, closing }) => [requestId, closing.outcome])),
    ).toEqual({
      [waiting.id]: 'overtaken',
      [suspension.id]: 'completed',
    });
  });

  test('is overtaken when a service refuses what was endorsed', async () => {
    temporal.services.refuseOnce('amendProfile', 'not-found', 'Ana Cruz has left.');
    await (await submit(temporal, amendment, onPaper)).carry();

    expect(closings()).toEqual([overtaken]);
  });

  test('ends for one user, and goes on for the other', async () => {
    const content = { kind: 'certificate-revocation', ground: 'compromised' };
    const request = await submit(temporal, content, { ...onPaper, subjects: [ana, ben] });
    await request.carry('revoke');
    await stop(await request.taskAt('revoke', 'ana'));
    await until(() => closings().length === 1);
    await request.decide(await request.taskAt('revoke', 'ben'));
    await request.ended;

    expect(inputsOf('findLatestCertificate')).toMatchObject([{ userId: 'ben' }]);
    expect(inputsOf('close').map(({ userId, closing }) => [userId, closing.outcome])).toEqual([
      ['ana', 'overtaken'],
      ['ben', 'completed'],
      [null, 'completed'],
    ]);
  });
});

describe('a task that nobody takes', () => {
  const inMilliseconds = (times) => () =>
    Object.fromEntries(Object.entries(times).map(([name, time]) => [name, Date.now() + time]));

  test('is reminded of, escalated and expired, each at its time', async () => {
    const { services } = temporal;
    // A reminder whose time has passed is skipped, so a busy machine is given a while.
    services.terms.approve = inMilliseconds({ remindAt: 3000, dueAt: 3300, expiresAt: 3600 });
    const request = await submit(temporal, amendment);
    const task = await request.taskAt('approve');
    await request.ended;

    expect(story()).toEqual(['wait: approve', 'requests.remind', 'requests.escalate', 'request expired']);
    expect([...inputsOf('remind'), ...inputsOf('escalate')]).toMatchObject([
      { taskId: task.id },
      { taskId: task.id },
    ]);
    expect(closings()).toEqual([{ outcome: 'expired', reason: 'Nobody acted on “Approve” in time.' }]);
    const [reminded, escalated, closed] = services.calls.slice(-3);
    expect(reminded.at).toBeGreaterThanOrEqual(task.remindAt);
    expect(escalated.at).toBeGreaterThanOrEqual(task.dueAt);
    expect(closed.at).toBeGreaterThanOrEqual(task.expiresAt);
  });

  test('stays open once escalated if it has no expiry, and a reminder that is past is skipped', async () => {
    temporal.services.terms.endorse = inMilliseconds({ remindAt: -1000, dueAt: 50 });
    const request = await submit(temporal, amendment, onPaper);
    await until(() => story().includes('requests.escalate'));
    await request.carry();

    expect(story()).toEqual([
      'wait: endorse',
      'requests.escalate',
      'profiles.amendProfile',
      'request completed',
    ]);
  });

  test('is reminded of, escalated and expired at the later times that its record has come to have', async () => {
    const { services } = temporal;
    services.terms.approve = inMilliseconds({ remindAt: 3000, dueAt: 3100, expiresAt: 3200 });
    let later;
    services.answers.readTimers = () =>
      (later ??= inMilliseconds({ remindAt: 600, dueAt: 900, expiresAt: 1200 })());
    await (
      await submit(temporal, amendment)
    ).ended;

    expect(story()).toEqual(['wait: approve', 'requests.remind', 'requests.escalate', 'request expired']);
    const timeOf = (name) => services.calls.find((call) => call.name === name).at;
    expect(timeOf('remind')).toBeGreaterThanOrEqual(later.remindAt);
    expect(timeOf('escalate')).toBeGreaterThanOrEqual(later.dueAt);
    expect(timeOf('close')).toBeGreaterThanOrEqual(later.expiresAt);
  });

  test('does not expire for as long as its expiry is put off, and can then still be taken', async () => {
    temporal.services.terms.endorse = inMilliseconds({ expiresAt: 50 });
    temporal.services.answers.readTimers = ({ now }) => ({
      remindAt: now + 50,
      dueAt: now + 50,
      expiresAt: now + 50,
    });
    const request = await submit(temporal, amendment, onPaper);
    await until(() => inputsOf('readTimers').length >= 3);
    await request.carry();

    expect(story()).toEqual(['wait: endorse', 'profiles.amendProfile', 'request completed']);
  });

  test('expires unannounced if that comes before its reminder', async () => {
    temporal.services.terms.approve = inMilliseconds({ expiresAt: 50 });
    await (
      await submit(temporal, amendment)
    ).ended;

    expect(story()).toEqual(['wait: approve', 'request expired']);
  });
});

describe('undoing', () => {
  const removal = ['identity.removeUser', 'profiles.removeProfile', 'requests.markOvertaken'];
  const revocation = [
    'certificate-authority.findIssued',
    'identity.withdrawAdmission',
    'certificate-authority.revokeCertificate',
  ];
  const uncollected = { ground: 'uncollected', cause: { actor: null } };

  test('a withdrawn enrolment removes the user that it made', async () => {
    const request = await submit(temporal, enrolment, onPaper);
    await request.carry('application-password');
    await request.withdraw('She is not joining.');

    // The requests service works out a request's outcome from its shares'.
    expect(storyAfter('requests.markWithdrawn')).toEqual([
      ...removal,
      'share withdrawn',
      'request completed',
    ]);
    expect(inputsOf('removeUser')).toMatchObject([{ userId: 'ana', ...uncollected }]);
  });

  test('an enrolment whose token is being replaced keeps its user', async () => {
    const request = await submit(temporal, enrolment, onPaper);
    const { workflowId, id: taskId } = await request.carry('hand-over');
    const closing = { ...overtaken, userStays: true };
    await temporal.handleOf(workflowId).signal('stop', { workflowId, taskId, closing });
    await request.ended;

    expect(storyAfter('wait: hand-over')).toEqual([
      'certificate-authority.findIssued',
      'share overtaken',
      'request completed',
    ]);
  });

  test.each([
    ['an enrolment, and removes the user', enrolment, removal],
    ['a reissue, and keeps the user', reissue, []],
  ])('B.4.6.1.2 a certificate that is never collected is revoked: it ends %s', async (_, content, more) => {
    temporal.services.terms['hand-over'] = () => ({ expiresAt: Date.now() + 50 });
    temporal.services.answers.findIssued = () => 'NEW';
    const request = await submit(temporal, content, onPaper);
    await request.carry('hand-over');
    await request.ended;

    expect(storyAfter('wait: hand-over')).toEqual([
      ...revocation,
      ...more,
      'share expired',
      'request completed',
    ]);
    expect(inputsOf('revokeCertificate')).toMatchObject([{ serial: 'NEW', ...uncollected }]);
  });

  test('nothing is revoked if nothing was issued', async () => {
    const request = await submit(temporal, reissue, onPaper);
    await stop(await request.carry('issue'));
    await request.ended;

    expect(storyAfter('wait: issue')).toEqual([
      'certificate-authority.findIssued',
      'share overtaken',
      'request completed',
    ]);
  });
});

describe('a workflow that is started again', () => {
  test('is given the decisions on record, repeats none of their effects, and goes on from their results', async () => {
    const { answers } = temporal.services;
    const { openTask } = answers;
    const results = { endorse: {}, issue: { issued: { serial: 'RECORDED' } }, 'book-pickup': {} };
    answers.openTask = (input) =>
      input.step in results
        ? { decided: { action: input.step, by: officer, details: {}, result: results[input.step], at: 1000 } }
        : openTask(input);
    await (await submit(temporal, reissue, onPaper)).carry();

    expect(story().slice(0, 4)).toEqual([
      'wait: endorse',
      'wait: issue',
      'wait: book-pickup',
      'wait: hand-over',
    ]);
    expect(inputsOf('openTask').map(({ userId, sequence }) => [userId, sequence])).toEqual([
      [null, 1],
      ['ana', 1],
      ['ana', 2],
      ['ana', 3],
    ]);
    expect(inputsOf('openTask').at(-1)).toMatchObject({ issuedAt: 1000 });
    expect(inputsOf('recordDecision')).toMatchObject([{ decision: { action: 'hand-over' } }]);
    expect(inputsOf('admitCertificate')).toMatchObject([{ serial: 'RECORDED' }]);
  });

  test('leaves out the users whose share has ended', async () => {
    const content = { kind: 'certificate-revocation', ground: 'compromised' };
    await (await submit(temporal, content, { ...onPaper, subjects: [ana, ben], finished: ['ana'] })).carry();

    expect(inputsOf('openTask').map(({ userId }) => userId)).toEqual([null, 'ben']);
    expect(inputsOf('close').map(({ userId }) => userId)).toEqual(['ben', null]);
  });
});
