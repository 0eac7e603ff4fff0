import { beforeEach, expect, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { refusalOf, refused } from '@nross/testing';
import { checks, reason, reissue, renewal, replacement, revocation } from '../forms.fixture';
import { useRequests } from '../requests.fixture';
import { FollowUpsService } from './follow-ups.service';

const { service, neighbours, btr, as, submit, record, waitFor, open, close, withdraw, read, eventsOf } =
  useRequests();

let bank, ana, ben;
beforeEach(() => {
  bank = neighbours.addBank();
  [ana, ben] = ['Ana', 'Ben'].map((name) => neighbours.addUser(bank, name, ['user'], 20));
});
const online = (content) => submit(bank.admin, content);
const report = (who, user, ground) => as(who, api.reportToken, { userId: user.id, ground });
const reject = async (who, request, step, falseAlarm = false) =>
  as(who, api.reject, { taskId: await open(request, step), reason, falseAlarm });
const review = () => service.get(FollowUpsService).review(bank.id);
const isStopped = async (request) => 'stopped' in (await waitFor(request, 'endorse'));

/** The revocations that BTr was given about Ana, oldest first. */
async function followUps() {
  const query = { userId: ana.id, kind: 'certificate-revocation', sort: 'reference', order: 'asc' };
  return (await as(btr.auditor, api.listRequests, query)).items.filter(({ submittedBy }) => !submittedBy);
}

test('B.4.3.5 BTr has a request about a “lost” form from the start, and keeps it when the signatory rejects the form', async () => {
  const form = await online(replacement(ana, 'lost'));
  await reject(bank.signatory, form, 'approve', true);
  await close(form, 'rejected');
  await review();
  const all = await followUps();
  expect(all).toMatchObject([{ channel: 'report', urgent: true, status: 'open' }]);
  expect([ana.certificate.state, await isStopped(all[0])]).toEqual(['blocked', false]);
});

test('a form that reaches BTr takes the place of its own request, until the form is returned', async () => {
  const form = await online(replacement(ana, 'lost'));
  await as(bank.signatory, api.approve, { taskId: await open(form, 'approve') });
  expect(await isStopped((await followUps())[0])).toBe(true);
  await open(form, 'correct');
  await review();
  expect(await followUps()).toHaveLength(2);
});

test('a false alarm lifts the block of a “lost” form for the wrong person, which was withdrawn', async () => {
  const form = await record(bank, replacement(ana, 'lost'));
  expect(await followUps()).toEqual([]);
  await withdraw(bank.admin, form);
  await reject(btr.evaluator, (await followUps())[0], 'evaluate', true);
  expect(ana.certificate.state).toBe('active');
  expect(await eventsOf(form, 'report.settled')).toMatchObject([{ details: { outcome: 'false-alarm' } }]);
});

test('so does a false alarm on a later report of the same loss, which ends BTr’s own request too', async () => {
  const form = await record(bank, replacement(ana, 'lost'));
  await withdraw(bank.admin, form);
  await close(form, 'withdrawn');
  await reject(btr.evaluator, await report(bank.admin, ana, 'lost'), 'evaluate', true);
  expect([ana.certificate.state, await isStopped((await followUps())[0])]).toEqual(['active', true]);
});

test('a false alarm on BTr’s own request ends the form that is still with the participant', async () => {
  const form = await online(replacement(ana, 'lost'));
  await reject(btr.evaluator, (await followUps())[0], 'evaluate', true);
  expect([ana.certificate.state, await isStopped(form)]).toEqual(['active', true]);
});

test.each([
  ['as it stands', false],
  ['after a correction that leaves her out', true],
])(
  'B.4.3.5 a user whose share was rejected with no false alarm stays blocked by one on the whole form, %s',
  async (_, corrected) => {
    const cora = neighbours.addUser(bank, 'Cora');
    const form = await online(revocation('lost', ana, ben, cora));
    await as(btr.endorser, api.rejectShare, { requestId: form.id, userId: ana.id, reason });
    await as(bank.admin, api.withdrawRequest, { requestId: form.id, userId: cora.id, reason });
    if (corrected)
      await as(bank.admin, api.correct, {
        taskId: await open(form, 'correct'),
        content: revocation('lost', ben),
      });

    await reject(btr.evaluator, form, 'evaluate', true);
    expect([ana, ben, cora].map(({ certificate }) => certificate.state)).toEqual([
      'blocked',
      'active',
      'active',
    ]);
    const own = (await followUps()).at(-1);
    await reject(btr.evaluator, own, 'evaluate', true);
    expect(ana.certificate.state).toBe('active');
  },
);

test('a false alarm covers a user whose share was rejected, once a correction has named her again', async () => {
  const content = revocation('lost', ana, ben);
  const form = await online(content);
  await as(btr.endorser, api.rejectShare, { requestId: form.id, userId: ana.id, reason });
  await as(bank.admin, api.correct, { taskId: await open(form, 'correct'), content });
  await reject(btr.evaluator, form, 'evaluate', true);
  expect(ana.certificate.state).toBe('active');
});

test('a lost token that is found stays blocked for its earlier compromise, and BTr is asked about that', async () => {
  await report(ana, ana, 'compromised');
  const lost = await report(ana, ana, 'lost');
  await as(btr.endorser, api.rejectShare, { requestId: lost.id, userId: ana.id, reason, falseAlarm: true });
  expect(ana.certificate.state).toBe('blocked');
  expect(await as(btr.auditor, api.getRequest, { requestId: (await followUps())[0].id })).toMatchObject({
    content: { ground: 'compromised' },
  });
});

test('a token that was reported compromised and then lost comes back to BTr as lost', async () => {
  await report(ana, ana, 'compromised');
  const lost = await report(ana, ana, 'lost');
  await as(btr.endorser, api.rejectShare, { requestId: lost.id, userId: ana.id, reason });
  const [{ id: requestId }] = await followUps();
  expect(await as(btr.auditor, api.getRequest, { requestId })).toMatchObject({ content: { ground: 'lost' } });
});

test('a report that is rejected with no false alarm comes back to BTr, and says that the user stays blocked', async () => {
  const reported = await report(ana, ana, 'shared');
  await reject(btr.evaluator, reported, 'evaluate');
  await close(reported, 'rejected');
  await review();
  expect(await eventsOf((await followUps())[0], 'report.followed-up')).toMatchObject([
    {
      userId: ana.id,
      summary: expect.stringContaining(`${ana.name} stays blocked by the report in ${reported.reference}`),
    },
  ]);
});

test('a report is settled by whichever revocation comes first', async () => {
  const form = await online(replacement(ana, 'lost'));
  ana.certificate.state = 'revoked';
  await review();
  expect(await eventsOf(form, 'report.settled')).toMatchObject([{ details: { outcome: 'revoked' } }]);
  expect([await isStopped((await followUps())[0]), await isStopped(form)]).toEqual([true, false]);
});

/** A form that was returned, and whose report BTr has settled meanwhile. */
async function returnedAndRevoked(content) {
  const form = await online(content);
  const taskId = await open(form, 'correct');
  ana.certificate.state = 'revoked';
  await review();
  await close((await followUps())[0], 'completed');
  return { form, correct: (corrected) => as(bank.admin, api.correct, { taskId, content: corrected }) };
}

test('B.4.6.2 a returned “lost” form whose certificate BTr has revoked points to the reissue, which goes ahead', async () => {
  const { form, correct } = await returnedAndRevoked(replacement(ana, 'lost'));
  expect((await read(form)).warnings).toEqual([
    expect.stringMatching(/revoked meanwhile. Withdraw this form, and ask for a certificate reissue/),
  ]);
  expect((await refusalOf(correct(replacement(ana, 'lost')))).remedy).toMatch(
    /withdraw.*certificate reissue/,
  );
  await withdraw(bank.admin, form);
  expect((await online(reissue(ana, 'revoked'))).status).toBe('open');
});

test('B.4.5.1.4.2 a returned “compromised” form whose certificate BTr has revoked is corrected to that ground', async () => {
  const { form, correct } = await returnedAndRevoked(reissue(ana, 'compromised'));
  expect((await read(form)).warnings).toEqual([expect.stringContaining('Correct the ground')]);
  expect(await correct(reissue(ana, 'revoked'))).toMatchObject({ revision: 2, warnings: [] });
});

test('B.4.3.5 whoever reports a token that is lost after its certificate’s revocation is pointed to its write-off', async () => {
  ana.certificate.state = 'revoked';
  expect((await refusalOf(report(bank.admin, ana, 'lost'))).remedy).toMatch(
    /write it off.*certificate reissue/,
  );
});

test('B.4.3.5 a replacement that had nothing left to revoke is carried out by its issue, and its new token can be reported', async () => {
  const replacing = await record(bank, replacement(ana, 'lost'));
  ana.certificate.state = 'revoked';
  await review();
  const taskId = await open(replacing, 'issue', { userId: ana.id });
  await as(btr.issuer, api.issue, { taskId, tokenSerial: 'T', csr: 'MIIB' });
  ana.certificate.state = 'awaiting-hand-over';

  expect(await refused(withdraw(bank.admin, replacing))).toBe('carried-out');
  await report(bank.admin, ana, 'lost');
  expect(ana.certificate.state).toBe('blocked');
});

test('B.4.6.1.2 a token that is reported before its pickup is not handed over', async () => {
  const renewing = await record(bank, renewal(ana));
  await as(btr.issuer, api.issue, {
    taskId: await open(renewing, 'issue', { userId: ana.id }),
    tokenSerial: 'T',
    csr: 'MIIB',
  });
  const taskId = await open(renewing, 'hand-over', { userId: ana.id });
  const reserve = () => service.perform(activities.reserveTask, { taskId, personId: btr.issuer.id });
  const reported = await report(bank.admin, ana, 'lost');
  expect(await refused(reserve())).toBe('not-eligible B.4.3.5');
  await reject(btr.evaluator, reported, 'evaluate', true);
  await reserve();
});

test('B.4.5.2.3.1 a PA or a signatory stops a leaver’s access at once, though her revocation awaits its approval', async () => {
  await online(revocation('resigned', ana));
  expect(ana.certificate.state).toBe('active');
  expect(await refused(report(ben, ben, 'resigned'))).toBe('wrong-role B.4.5.2.3.1');
  const stop = await report(bank.signatory, ana, 'resigned');
  expect(stop).toMatchObject({ channel: 'report', urgent: true, content: revocation('resigned', ana) });
  expect(ana.certificate.state).toBe('blocked');

  // Losing her certificate on another ground does not settle it.
  ana.certificate.state = 'revoked';
  await close(stop, 'rejected');
  await review();
  expect(await followUps()).toHaveLength(1);
});

test('an officer who reports a colleague’s token may evaluate the request', async () => {
  const colleague = neighbours.addUser(btr, 'Ikalawang Tagasuri', ['user-administrator']);
  const reported = await report(btr.evaluator, colleague, 'lost');
  const taskId = await open(reported, 'evaluate');
  expect(await refused(as(colleague, api.evaluate, { taskId, checks }))).toMatch(/^own-request/);
  expect((await as(btr.evaluator, api.evaluate, { taskId, checks })).tasks).toEqual([]);
});
