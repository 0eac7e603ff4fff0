import { describe, expect, test } from '@jest/globals';
import { requestKindNames } from '@nross/policy';
import { ana, ben, officer, submit } from './requests.fixture';
import { useTemporal } from './temporal.fixture';

const temporal = useTemporal();

const user = { email: 'ana@example.org', functions: ['auction.bid'] };
const review = ['wait: approve', 'wait: evaluate', 'wait: endorse'];
const password = ['wait: application-password', 'identity.activatePassword'];
const issue = [
  'wait: issue',
  'identity.confirmHolder',
  'certificate-authority.issueCertificate',
  'identity.recordCertificate',
];
const handOver = [
  'wait: hand-over',
  'identity.confirmCollector',
  'certificate-authority.handOverToken',
  'identity.admitCertificate',
];
const enrol = [
  ...['identity.createUser', 'requests.recordUsername', 'profiles.createProfile'],
  ...[...password, ...issue, 'wait: book-pickup', ...handOver],
];
const revoke = [
  'identity.findLatestCertificate',
  'identity.withdrawAdmission',
  'certificate-authority.revokeCertificate',
  'requests.markOvertaken',
];
const remove = ['identity.removeUser', 'profiles.removeProfile'];
const replace = [
  'identity.noteLiveCertificate',
  'wait: revoke',
  ...revoke,
  ...issue,
  'wait: book-pickup',
  ...handOver,
];
const changeStatus = ['identity.changeParticipantStatus', 'requests.markOvertaken'];

/** For each kind: a request, all that its workflow does before it closes, and what some activities must be given. */
const kinds = {
  'participant-onboarding': {
    channel: 'paper',
    content: { participant: { investorType: 'dealer' }, users: [user] },
    story: ['wait: endorse', 'profiles.joinGroup', 'identity.createParticipant', ...enrol, 'share completed'],
    given: {
      joinGroup: { participantId: 'bank', groupCode: 'dealer' },
      createParticipant: { participantId: 'bank', participant: { investorType: 'dealer' }, letter: 'd' },
    },
  },
  'user-enrolment': {
    content: { users: [user] },
    story: [...review, ...enrol, 'share completed'],
    given: {
      createUser: { participantId: 'bank', userId: 'ana', user },
      createProfile: { userId: 'ana', username: 'username of ana', functions: ['auction.bid'] },
      activatePassword: { userId: 'ana', passwordId: 'password-1' },
      issueCertificate: { holder: { userId: 'ana' }, tokenSerial: 'TK-0001', renews: null },
      handOverToken: { serial: 'NEW', collectedBy: 'The user' },
      admitCertificate: { serial: 'NEW' },
    },
  },
  'certificate-renewal': {
    content: { userIds: ['ana'] },
    story: [
      ...review,
      'wait: book-pickup',
      ...issue,
      ...handOver,
      'requests.markOvertaken',
      'share completed',
    ],
    given: {
      issueCertificate: { renews: 'OLD' },
      markOvertaken: { by: { userId: 'ana', ground: 'renewed' } },
    },
  },
  'token-replacement': {
    content: { userId: 'ana', ground: 'damaged' },
    story: [...review, ...replace, 'share completed'],
    given: {
      revokeCertificate: { serial: 'LATEST', ground: 'damaged' },
      confirmHolder: { userId: 'ana', kind: 'token-replacement' },
      issueCertificate: { renews: null },
    },
  },
  'certificate-reissue': {
    content: { userId: 'ana', ground: 'shared' },
    story: [...review, ...replace, 'share completed'],
    given: {
      revokeCertificate: { serial: 'LATEST', ground: 'shared' },
      confirmHolder: { userId: 'ana', kind: 'certificate-reissue' },
    },
  },
  'certificate-revocation': {
    content: { userIds: ['ana'], ground: 'resigned' },
    story: [...review, 'wait: revoke', ...remove, ...revoke, 'share completed'],
    given: {
      removeUser: { userId: 'ana', ground: 'resigned' },
      withdrawAdmission: { serial: 'LATEST' },
      revokeCertificate: { serial: 'LATEST', ground: 'resigned' },
    },
  },
  'profile-amendment': {
    content: { userId: 'ana', add: ['auction.bid'], remove: ['settlement.instruct'] },
    story: [...review, 'profiles.amendProfile'],
    given: { amendProfile: { userId: 'ana', add: ['auction.bid'], remove: ['settlement.instruct'] } },
  },
  'password-reset': {
    content: { userId: 'ana' },
    story: ['wait: approve', 'wait: evaluate', ...password, 'share completed'],
    given: { activatePassword: { userId: 'ana', passwordId: 'password-1' } },
  },
  'participant-details': {
    content: { name: 'Bangko Pasay' },
    story: [...review, 'identity.changeDetails'],
    given: { changeDetails: { participantId: 'bank', changes: { name: 'Bangko Pasay' } } },
  },
  'participant-suspension': {
    channel: 'treasury',
    story: ['wait: evaluate', 'wait: endorse', ...changeStatus],
    given: {
      changeParticipantStatus: { status: 'suspended' },
      markOvertaken: { by: { status: 'suspended' } },
    },
  },
  'participant-reinstatement': {
    channel: 'paper',
    story: ['wait: endorse', ...changeStatus],
    given: { changeParticipantStatus: { status: 'active' } },
  },
  'participant-termination': {
    story: [
      ...[...review, ...changeStatus, 'profiles.leaveGroup', 'identity.noteEnrolled', 'requests.writeMemo'],
      ...['wait: revoke', ...remove, ...revoke],
    ],
    given: {
      changeParticipantStatus: { status: 'terminated' },
      writeMemo: { users: [{ userId: 'ana' }] },
      revokeCertificate: { serial: 'LATEST', ground: 'terminated' },
    },
  },
  'group-profile': {
    channel: 'treasury',
    content: { code: 'insurer', letter: 'i' },
    story: ['wait: evaluate', 'wait: endorse', 'wait: create-group', 'profiles.saveGroup'],
    given: { saveGroup: { group: { code: 'insurer', letter: 'i' } } },
  },
  'continuity-access': {
    content: { from: '2031-03-03T00:00:00Z', until: '2031-03-05T00:00:00Z' },
    story: [...review, 'identity.grantContinuity'],
    given: {
      grantContinuity: { participantId: 'bank', from: '2031-03-03T00:00:00Z', until: '2031-03-05T00:00:00Z' },
    },
  },
};

test('the table has every kind of request', () => {
  expect(Object.keys(kinds).sort()).toEqual(requestKindNames.toSorted());
});

test.each(Object.entries(kinds))(
  '%s takes its steps in order',
  async (kind, { channel = 'online', content, story, given }) => {
    const { services } = temporal;
    await (await submit(temporal, { kind, ...content }, { channel })).carry();

    expect(services.story).toEqual([...story, 'request completed']);
    for (const [name, input] of Object.entries(given)) expect(services.inputsOf(name)).toMatchObject([input]);
    const recorded = services.inputsOf('recordDecision').map(({ decision }) => `wait: ${decision.action}`);
    expect(recorded).toEqual(story.filter((line) => line.startsWith('wait: ')));
  },
);

describe('the turns that a kind can take', () => {
  async function storyOf(content, facts) {
    await (await submit(temporal, content, { channel: 'paper', ...facts })).carry();
    return temporal.services.story.slice(1, -2);
  }

  test('B.4.5.1.4.2 a reissue after a revocation revokes nothing', async () => {
    const story = await storyOf({ kind: 'certificate-reissue', ground: 'revoked' });
    expect(story).toEqual([...issue, 'wait: book-pickup', ...handOver]);
  });

  test('B.4.5.1.4.6 a reissue books its appointment before the issue, unless it was filed under the first release', async () => {
    const content = { kind: 'certificate-reissue', ground: 'both-locked' };
    const revoked = ['identity.noteLiveCertificate', 'wait: revoke', ...revoke];
    expect(await storyOf(content, { appointmentFirst: true })).toEqual([
      ...revoked,
      'wait: book-pickup',
      ...issue,
      ...handOver,
    ]);
    temporal.services.calls.length = 0;
    expect(await storyOf(content, { appointmentFirst: false })).toEqual([
      ...revoked,
      ...issue,
      'wait: book-pickup',
      ...handOver,
    ]);
  });

  test('C.2 a new investor type changes the participant, and then its profiles', async () => {
    await storyOf({ kind: 'participant-details', investorType: 'dealer' });
    expect(temporal.services.story.slice(1, -1)).toEqual([
      'profiles.readLetter',
      'identity.changeDetails',
      'profiles.changeGroup',
    ]);
    expect(temporal.services.inputsOf('changeDetails')).toMatchObject([
      { changes: { investorType: 'dealer' }, letter: 'd' },
    ]);
    expect(temporal.services.inputsOf('changeGroup')).toMatchObject([
      { participantId: 'bank', groupCode: 'dealer' },
    ]);
  });

  test('A.2.2 a pickup that is called off is booked again, and its certificate stays', async () => {
    const { services } = temporal;
    services.answers.findIssued = () => 'NEW';
    const request = await submit(
      temporal,
      { kind: 'certificate-reissue', ground: 'revoked' },
      { channel: 'paper' },
    );
    const { id: taskId, workflowId } = await request.carry('hand-over');
    services.openTasks.delete(taskId);
    const closing = { outcome: 'overtaken', reason: 'Called off.', rebooks: true };
    await temporal.handleOf(workflowId).signal('stop', { workflowId, taskId, closing });
    await request.carry();

    expect(services.story.slice(1 + issue.length)).toEqual([
      ...['wait: book-pickup', 'wait: hand-over', 'wait: book-pickup'],
      ...[...handOver, 'share completed', 'request completed'],
    ]);
  });

  test('B.4.6.2 a replacement revokes nothing if no certificate is live any more', async () => {
    temporal.services.answers.noteLiveCertificate = () => ({ live: false });
    const story = await storyOf({ kind: 'token-replacement', ground: 'lost' });
    expect(story).toEqual(['identity.noteLiveCertificate', ...issue, 'wait: book-pickup', ...handOver]);
  });

  test('B.4.5.2.3.4 an expiry revokes the certificate that expired, and keeps the user', async () => {
    const story = await storyOf({ kind: 'certificate-revocation', ground: 'expired' });
    expect(story).toEqual(['wait: revoke', ...revoke.slice(1)]);
    expect(temporal.services.inputsOf('revokeCertificate')).toMatchObject([
      { serial: 'OLD', ground: 'expired' },
    ]);
  });

  test('B.4.5.2 a revocation that finds the certificate gone ends as overtaken, with the cause', async () => {
    temporal.services.answers.revokeCertificate = () => ({ gone: true });
    await storyOf({ kind: 'certificate-revocation', ground: 'lost' });
    expect(temporal.services.inputsOf('close')[0].closing).toEqual({
      outcome: 'overtaken',
      reason: 'Ana Cruz had no live certificate left to revoke.',
    });
  });

  test('B.4.5.1.2.1 the participant, the usernames and the profiles are made in the evaluator’s name', async () => {
    const evaluatedBy = { id: 'evaluator', username: 'btrtes01', name: 'Eva Santos' };
    await storyOf({ kind: 'participant-onboarding', participant: {}, users: [user] }, { evaluatedBy });
    for (const name of ['joinGroup', 'createParticipant', 'createUser', 'createProfile'])
      expect(temporal.services.inputsOf(name)).toMatchObject([{ madeBy: evaluatedBy }]);
  });

  test('B.2.2 users who are enrolled together are numbered as the form lists them, with the evaluator’s initials', async () => {
    const users = [user, { email: 'ben@example.org', functions: [] }];
    const initials = [{ email: 'ben@example.org', initials: 'bxu' }];
    const facts = { channel: 'paper', subjects: [ana, ben], initials };
    const request = await submit(temporal, { kind: 'user-enrolment', users }, facts);
    await request.decide(await request.taskAt('endorse'));
    await Promise.all(['ana', 'ben'].map((userId) => request.taskAt('application-password', userId)));

    const { services } = temporal;
    expect(services.inputsOf('reserveOrders')).toMatchObject([{ count: 2, cause: { actor: officer } }]);
    const created = services
      .inputsOf('createUser')
      .map((one) => [one.userId, one.user.email, one.order, one.initials]);
    expect(created.sort()).toEqual([
      ['ana', 'ana@example.org', 7, undefined],
      ['ben', 'ben@example.org', 8, 'bxu'],
    ]);
  });

  test('B.4.6.1.2 an appointment can be moved, and one that is missed is booked again', async () => {
    const request = await submit(
      temporal,
      { kind: 'certificate-reissue', ground: 'revoked' },
      { channel: 'paper' },
    );
    await request.decide(await request.carry('hand-over'), 'book-pickup');
    await request.decide(await request.taskAt('hand-over'), 'no-show');
    await request.carry();

    expect(temporal.services.story.slice(1 + issue.length, -2)).toEqual([
      ...['wait: book-pickup', 'wait: hand-over', 'wait: hand-over', 'wait: book-pickup'],
      ...handOver,
    ]);
  });
});
