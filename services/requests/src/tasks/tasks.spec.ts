import { beforeEach, describe, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { faults, refused } from '@nross/testing';
import { amendment, checks, enrolment, passwordReset, reason, reissue, replacement } from '../forms.fixture';
import { inManila, iso, outcomesOf, useRequests } from '../requests.fixture';
import { TasksService } from './tasks.service';

const { service, neighbours, btr, as, submit, record, waitFor, open, withdraw, read, eventsOf } =
  useRequests();
const zenaida = neighbours.addUser(btr, 'Zenaida Zulueta', [
  'user-administrator',
  'approving-officer',
  'system-administrator',
]);

let bank, ana;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana');
});
const online = (content = amendment(ana)) => submit(bank.admin, content);
const inboxOf = async (who, search) => (await as(who, api.listTasks, { search })).items;

describe('deadlines', () => {
  test('a step is due in business days, which skip a weekend and a special day, and is then chased', async () => {
    neighbours.specialDays.push({ date: '2028-12-08', name: 'Immaculate Conception', hours: null });
    service.now = inManila('2028-12-07', '15:00');
    const request = await online();
    const { task } = await waitFor(request, 'evaluate');
    const [taskId, dueAt] = [task.id, iso('2028-12-12', '17:00')];
    expect(new Date(task.remindAt)).toEqual(inManila('2028-12-12', '08:00'));
    expect((await read(request)).tasks).toMatchObject([
      { dueAt, expiresAt: iso('2029-01-11', '17:00'), escalated: false },
    ]);

    const overdue = async () => [
      (await as(bank.admin, api.getRenewalFigures, {})).overdueTasks,
      (await as(bank.admin, api.listRequests, { timing: 'overdue' })).total,
    ];
    service.now = inManila('2028-12-12', '16:59');
    await service.perform(activities.remind, { taskId });
    expect(await overdue()).toEqual([0, 0]);
    service.now = inManila('2028-12-12', '17:01');
    await service.perform(activities.escalate, { taskId });
    expect(await overdue()).toEqual([1, 1]);

    expect((await read(request)).tasks).toMatchObject([{ escalated: true }]);
    expect(await eventsOf(request, 'task.opened', 'task.reminded', 'task.escalated')).toMatchObject([
      { summary: expect.stringContaining('is waiting'), details: { taskId, dueAt } },
      { summary: expect.stringContaining('It is with the User Administrator') },
      { summary: expect.stringContaining('is overdue') },
    ]);
  });

  test('a task that has been decided is not chased, and no longer counts as open', async () => {
    const approvals = async () =>
      (await service.get(TasksService).countOpen()).find(({ step }) => step === 'approve').value;
    const [request, before] = [await online(), await approvals()];
    const taskId = await open(request, 'approve');
    expect(await approvals()).toBe(before + 1);

    await as(bank.signatory, api.approve, { taskId });
    await service.perform(activities.escalate, { taskId });
    expect(await eventsOf(request, 'task.escalated')).toEqual([]);
    expect(await approvals()).toBe(before);
  });
});

describe('the inbox', () => {
  test('an inbox holds only what its owner may act on now', async () => {
    const { admin, signatory } = bank;
    const { evaluator, endorser, issuer, auditor } = btr;
    const people = {
      admin,
      signatory,
      evaluator,
      endorser,
      issuer,
      auditor,
      outsider: neighbours.addBank().signatory,
    };
    const request = await online(replacement(ana, 'damaged'));

    for (const [step, owner, input] of [
      ['approve', 'signatory'],
      ['evaluate', 'evaluator', { checks }],
      ['endorse', 'endorser'],
      ['revoke', 'issuer'],
    ]) {
      const taskId = await open(request, step);
      for (const [name, who] of Object.entries(people)) {
        const steps = (await inboxOf(who, request.reference)).map((task) => task.step);
        expect([name, steps]).toEqual([name, name === owner ? [step] : []]);
      }
      await as(people[owner], api[step], { taskId, ...input });
    }
  });

  test('B.4.3.5 a report comes before an overdue task, is due in two hours even at a weekend, and has no expiry', async () => {
    const older = await online(passwordReset(bank.admin));
    await open(older, 'evaluate');
    service.now = inManila('2028-03-11', '21:00');
    const report = await as(bank.admin, api.reportToken, { userId: ana.id, ground: 'lost' });
    await open(report, 'evaluate');
    expect(await inboxOf(btr.evaluator, bank.name)).toMatchObject([
      { requestId: report.id, urgent: true, dueAt: iso('2028-03-11', '23:00'), expiresAt: null },
      { requestId: older.id, urgent: false },
    ]);
  });
});

describe('decisions', () => {
  test('C.1 a step is refused to the wrong role, and out of its turn', async () => {
    const taskId = await open(await online(), 'evaluate');
    expect(await refused(as(bank.signatory, api.reject, { taskId, reason }))).toBe('wrong-role B.4.5.1.3.1');
    expect(await refused(as(btr.endorser, api.endorse, { taskId }))).toBe('wrong-step B.4.5.1.3.1');
    expect(await refused(as(neighbours.addBank().signatory, api.reject, { taskId, reason }))).toBe(
      'not-found',
    );
  });

  test('B.4.5.1.3.1 an evaluation passes only with all three checks', async () => {
    const request = await online();
    await as(bank.signatory, api.approve, { taskId: await open(request, 'approve') });
    const taskId = await open(request, 'evaluate');
    expect((await read(request)).checks).toMatchObject({
      approvingAuthorities: { passed: true, finding: expect.stringContaining('Tolentino') },
      participantStatus: { passed: true },
    });
    for (const check of Object.keys(checks)) {
      const evaluation = { taskId, checks: { ...checks, [check]: false } };
      expect(await faults(as(btr.evaluator, api.evaluate, evaluation))).toEqual([
        `checks.${check} B.4.5.1.3.1`,
      ]);
    }

    bank.status = 'suspended';
    expect((await read(request)).checks.participantStatus.passed).toBe(false);
    expect(await refused(as(btr.evaluator, api.evaluate, { taskId, checks }))).toBe('participant-status C.3');
  });

  test('a workflow reads the corrected form, and the initials that its evaluator gave', async () => {
    const request = await online(enrolment('Ben'));
    const content = enrolment('Cora');
    await as(bank.admin, api.correct, { taskId: await open(request, 'correct'), content });
    const initials = [{ email: content.users[0].email, initials: 'cjl' }];
    await as(btr.evaluator, api.evaluate, { taskId: await open(request, 'evaluate'), checks, initials });

    expect(
      await service.perform(activities.readDossier, { requestId: request.id, kind: 'user-enrolment' }),
    ).toMatchObject({
      content,
      initials,
      subjects: [{ name: 'Cora Lacsamana' }],
      finished: [],
    });
  });
});

describe('duties', () => {
  const issue = (taskId) => as(zenaida, api.issue, { taskId, tokenSerial: 'T-1000', csr: 'Made up' });
  const createPassword = (taskId) => as(zenaida, api.createApplicationPassword, { taskId });

  /** A batch in which one user waits for a password while the other waits for a certificate. */
  async function staggered(request) {
    const [first, second] = request.users.map(({ userId }) => ({ userId }));
    return [await open(request, 'application-password', first), await open(request, 'issue', second)];
  }

  test('B.4.5.1.3.1 a signatory approves neither what they prepared nor what is about them', async () => {
    const both = neighbours.addUser(bank, 'Zosimo Yulo', ['participant-admin', 'signatory']);
    const approve = async (request) =>
      refused(as(both, api.approve, { taskId: await open(request, 'approve') }));
    expect(await approve(await submit(both, amendment(ana)))).toBe('same-person C.1.1');
    expect(await approve(await online(amendment(both)))).toBe('own-request C.1.1');
    expect(await inboxOf(both)).toEqual([]);
    expect((await as(bank.signatory, api.listTasks, {})).total).toBe(2);
  });

  test('C.1.1 the officer who endorses a request neither creates its password nor issues it', async () => {
    const request = await record(bank, enrolment('Ben', 'Cora'));
    await as(zenaida, api.endorse, { taskId: await open(request, 'endorse') });
    const [password, certificate] = await staggered(request);
    expect(await refused(createPassword(password))).toBe('same-person C.1.1');
    expect(await refused(issue(certificate))).toBe('same-person C.1.1');
  });

  test('C.1.1 an officer with one duty in a batch is barred from its other users’ open tasks', async () => {
    const request = await record(bank, enrolment('Cora', 'Dan'));
    const [password, certificate] = await staggered(request);
    expect(await inboxOf(zenaida, request.reference)).toHaveLength(2);
    await createPassword(password);
    expect(await inboxOf(zenaida, request.reference)).toEqual([]);
    expect(await refused(issue(certificate))).toBe('same-person C.1.1');
  });

  test('C.1.1 an officer cannot take two duties in a batch by taking them at once', async () => {
    const [password, certificate] = await staggered(await record(bank, enrolment('Elena', 'Fidel')));
    expect((await outcomesOf([createPassword(password), issue(certificate)])).sort()).toEqual([
      'done',
      'same-person',
    ]);
  });

  test('B.3.1 an officer who was shown one of a user’s passwords is barred from the steps that show the other', async () => {
    ana.passwordKnownTo = bank.admin.tokenPasswordKnownTo = zenaida.id;
    const certificate = await open(await record(bank, reissue(ana, 'both-locked')), 'issue', {
      userId: ana.id,
    });
    const reset = await record(bank, passwordReset(bank.admin));
    const password = await open(reset, 'application-password', { userId: bank.admin.id });
    expect(await refused(issue(certificate))).toBe('both-passwords B.3.1');
    expect(await refused(createPassword(password))).toBe('both-passwords B.3.1');
  });

  test('C.1.1 an officer may prepare a request about herself, and do nothing more on it', async () => {
    const content = passwordReset(zenaida);
    expect(await refused(record(undefined, content, zenaida))).toBe('own-request C.1.1');

    const request = await submit(zenaida, content);
    const taskId = await open(request, 'evaluate');
    expect(await refused(as(zenaida, api.evaluate, { taskId, checks }))).toBe('own-request C.1.1');
    expect((await withdraw(zenaida, request)).tasks).toEqual([]);
  });
});
