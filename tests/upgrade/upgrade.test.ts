import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newDataFolder, nross, up } from '../support/nross-process.js';
import { openSteps } from './office/open-steps.js';
import { releases } from './releases.js';
import { runAgainst } from './run-against.js';
import { details as firstDetails } from './surface/details-0.1.0.js';

// A stored data folder would age, so the release itself makes one in each run. Its own client does all the
// paperwork, also against today's server.
const port = 23_100;
const patience = 1_200_000;

/** What a completed request of each kind must have done. */
const enrolled = [
  'user.created',
  'profile.changed',
  'password.created',
  'certificate.issued',
  'access.admitted',
];
const replaced = ['certificate.revoked', 'certificate.issued', 'access.admitted'];
const effects = {
  'participant-onboarding': ['group.joined', 'participant.created', ...enrolled],
  'user-enrolment': enrolled,
  'certificate-renewal': replaced,
  'token-replacement': replaced,
  'certificate-reissue': replaced,
  'certificate-revocation': ['access.withdrawn', 'certificate.revoked'],
  'profile-amendment': ['profile.changed'],
  'password-reset': ['password.created'],
  'participant-details': ['participant.changed'],
  'participant-suspension': ['participant.status-changed'],
  'participant-reinstatement': ['participant.status-changed'],
  'participant-termination': [
    'participant.status-changed',
    'group.left',
    'request.memo-written',
    'user.removed',
  ],
  'group-profile': ['group.saved'],
  'continuity-access': ['continuity.granted'],
};

const jsonLines = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const entriesOf = ({ auditLog }) => jsonLines(auditLog).flatMap(({ entry }) => entry ?? []);
const countOf = (type, records) => entriesOf(records).filter((entry) => entry.type === type).length;
const tableOf = (list, valueOf) =>
  Object.fromEntries(list.map((one) => [one.reference ?? one.id, valueOf(one)]));
const isOpen = ({ status }) => status === 'open';

/** Where each user of a request stands: at a step, or at an outcome. */
const sharesOf = ({ users, tasks }) =>
  users.map(({ userId, status }) =>
    status === 'open' ? tasks.find((task) => (task.userId ?? userId) === userId)?.step : status,
  );

const admittedIn = ({ users, participants }) =>
  users
    .filter(({ status, certificate }) => status === 'active' && certificate?.state === 'active')
    .filter(({ participantId }) => participants.find(({ id }) => id === participantId).status === 'active')
    .map(({ username }) => username);

/** The release left a paper form's signer unjudged, and none of these forms is signed by a signatory. */
function withSignerJudged(request) {
  const { kind, channel, tasks, checks, participantName } = request;
  if (channel !== 'paper' || !isOpen(request) || kind === 'participant-onboarding') return request;
  const signed = checks.approvingAuthorities.finding.replace(/\.$/, '');
  const approvingAuthorities = tasks.some(({ step }) => step === 'endorse' || step === 'correct')
    ? { passed: false, finding: `${signed}, who is not a present signatory of ${participantName}.` }
    : { finding: expect.stringContaining(signed) };
  return { ...request, checks: { ...checks, approvingAuthorities } };
}

/** What may happen only once in a request. A step may be taken again, after a correction or a moved pickup. */
function effectOf({ type, requestId, userId, details }) {
  if (!requestId || type === 'request.decided') return [];
  // A token passes through several states, and a withdrawn enrolment empties the profile that it made.
  const which = {
    'token.changed': [details.serial, details.after?.status],
    'profile.changed': details.after?.functions,
  }[type] ?? [details.taskId];
  return [type, requestId, userId, ...which].join(' ');
}

describe.each(releases)('release $version', (release) => {
  const kept = newDataFolder({ policy: { pickupCapacity: 500 } });
  const beside = (name) => join(dirname(kept), name);
  const [lost, restored, backup] = ['temporal lost', 'restored', 'backup.tar.gz'].map(beside);
  let released;

  beforeAll(async () => {
    const itself = { file: join(release.root, 'dist', 'nross.js') };
    const running = await up(kept, port, itself);
    try {
      released = await runAgainst(release, 'office/fill.js', kept);
      expect(await nross(['backup', backup, '--data', kept], itself).ended).toMatchObject({ code: 0 });
    } finally {
      await running.stop();
    }
    rmSync(join(kept, 'logs', 'nross.log'));
    // Node's own copy would not keep the owner of PostgreSQL's files.
    execFileSync('cp', ['-a', kept, lost]);
  }, patience);

  afterAll(() => rmSync(dirname(kept), { recursive: true }));

  test('its data has a request of every kind open at every step', () => {
    const histories = Object.values(released.histories);
    const found = {};
    for (const { id, kind, channel, tasks } of released.requests)
      if (!histories.includes(id)) for (const { step } of tasks) (found[kind] ??= {})[step] = channel;
    expect(found).toEqual(openSteps);
    expect(Object.keys(found)).toHaveLength(14);

    const issues = released.requests.flatMap(({ tasks }) => tasks).filter(({ step }) => step === 'issue');
    expect(new Set(issues.map(({ appointment }) => appointment !== null))).toEqual(new Set([true, false]));
  });

  test('its data has batches whose users stand at different steps, or are done, overtaken or withdrawn', () => {
    const shares = Object.entries(released.histories).map(([name, id]) => [
      name,
      sharesOf(released.requests.find((request) => request.id === id)),
    ]);
    expect(Object.fromEntries(shares)).toEqual({
      enrolmentAtEveryStep: ['completed', 'application-password', 'issue', 'book-pickup', 'hand-over'],
      revocationHalfDone: ['completed', 'revoke'],
      // The first user's share ends when the review does.
      renewalOvertakenInReview: ['endorse', 'endorse'],
      renewalOvertakenAfterIssue: ['overtaken', 'hand-over'],
      correctedAndRebooked: ['hand-over'],
      withdrawn: ['withdrawn'],
    });
  });

  const loseTemporal = () => rmSync(join(lost, 'temporal'), { recursive: true });
  const restore = async () =>
    expect(await nross(['restore', backup, '--data', restored]).ended).toMatchObject({ code: 0 });

  describe.each([
    { name: 'its data folder, with Temporal’s data kept', data: kept, losses: 0 },
    { name: 'its data folder, with Temporal’s data lost', data: lost, losses: 1, prepare: loseTemporal },
    { name: 'its backup', data: restored, losses: 1, prepare: restore },
  ])('$name, under today’s code', ({ data, losses, prepare }) => {
    let before, after, decisions, stuck;

    beforeAll(async () => {
      await prepare?.();
      const running = await up(data, port);
      try {
        ({ before, after, decisions } = await runAgainst(release, 'office/finish.js', data));
        stuck = await nross(['stuck', '--data', data]).ended;
      } finally {
        await running.stop();
      }
    }, patience);

    test('every request reads as it did, and waits at the same tasks', () => {
      // Tasks are listed by the user's name, and namesakes come in any order.
      const whole = (request) => ({
        ...request,
        tasks: request.tasks.toSorted((a, b) => a.id.localeCompare(b.id)),
      });
      // An open report's workflow is started again, to learn that its reporter is no longer barred.
      const lessRestart = ({ timeline, ...request }) => ({
        ...whole(request),
        timeline: timeline.filter(({ type }) => request.channel !== 'report' || type !== 'request.resumed'),
      });
      expect(tableOf(before.requests, lessRestart)).toMatchObject(
        tableOf(released.requests, (request) => whole(withSignerJudged(request))),
      );
    });

    test('people log in with the tokens and passwords that they had, and later with their new ones', () => {
      expect(admittedIn(released).length).toBeGreaterThan(30);
      expect(before.loggedIn.toSorted()).toEqual(admittedIn(released).toSorted());
      expect(after.loggedIn.toSorted()).toEqual(admittedIn(after).toSorted());
    });

    test('every open request is completed, for each user who was not overtaken', () => {
      const ending = (share) => (isOpen(share) ? 'completed' : share.status);
      const expected = tableOf(released.requests, (request) => [request, ...request.users].map(ending));
      const { reference } = released.requests.find(
        ({ id }) => id === released.histories.renewalOvertakenInReview,
      );
      // A report whose form was with the participant gave BTr a revocation of its own, until the form reached it.
      const followUps = after.requests.filter(
        ({ channel, submittedBy }) => channel === 'report' && !submittedBy,
      );
      const withParticipant = released.requests.filter(
        ({ channel, urgent, tasks }) =>
          channel === 'online' &&
          urgent &&
          tasks.some(({ step }) => step === 'approve' || step === 'correct'),
      );
      const usersOf = (requests) => requests.flatMap(({ users }) => users.map(({ userId }) => userId)).sort();
      expect(withParticipant).not.toEqual([]);
      expect(usersOf(followUps)).toEqual(usersOf(withParticipant));
      expect(
        tableOf(after.requests, (request) => [request, ...request.users].map(({ status }) => status)),
      ).toEqual({
        ...expected,
        ...tableOf(followUps, () => ['overtaken', 'overtaken']),
        [reference]: ['completed', 'overtaken', 'completed'],
      });
    });

    test('each request has had its effects, and none of them twice', () => {
      const entries = entriesOf(after);
      const missing = released.requests
        .filter(isOpen)
        .flatMap(({ id, kind }) =>
          effects[kind]
            .filter((type) => !entries.some((entry) => entry.requestId === id && entry.type === type))
            .map((type) => `${kind} ${id}: ${type}`),
        );
      expect(missing).toEqual([]);
      expect(entries.flatMap(effectOf).filter((effect, index, all) => all.indexOf(effect) < index)).toEqual(
        [],
      );
      expect(countOf('request.decided', after)).toBe(countOf('request.decided', released) + decisions);

      const usernamesIn = ({ users }) => tableOf(users, ({ username }) => username);
      expect(usernamesIn(after)).toMatchObject(usernamesIn(released));
    });

    test('events carry the details that they first did', () => {
      const faults = entriesOf(after).flatMap(({ type, details }) =>
        (firstDetails[type]?.safeParse(details).error?.issues ?? []).map(
          ({ path }) => `${type}: ${path.join('.')}`,
        ),
      );
      expect(faults).toEqual([]);
    });

    test('the audit log verifies against the release’s checkpoint, and tells whether workflows were lost', async () => {
      const [log, checkpoint] = [beside('audit.jsonl'), beside('checkpoint.json')];
      writeFileSync(log, after.auditLog);
      writeFileSync(checkpoint, released.checkpoint);
      expect(await nross(['audit', 'verify', log, '--checkpoint', checkpoint]).ended).toEqual({
        code: 0,
        output: expect.stringContaining('They match the kept checkpoint'),
      });
      expect(countOf('workflows.lost', after)).toBe(losses);
    });

    test('no error is logged, and nothing is stuck or parked', () => {
      // Temporal only warns of a workflow that does not replay, and nobody waits for a certificate's timer.
      const isFault = (line) =>
        line.level >= 50 || /nondetermin|failing workflow task/i.test(JSON.stringify(line));
      expect(jsonLines(readFileSync(join(data, 'logs', 'nross.log'), 'utf8')).filter(isFault)).toEqual([]);
      expect(stuck).toEqual({ code: 0, output: 'No request is stuck, and no event is parked.\n' });
    });
  });
});
