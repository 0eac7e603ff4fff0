import { beforeAll, expect, test } from '@jest/globals';
import { allChecksPass } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { createHash, randomBytes } from 'node:crypto';
import { enrolment, faults, paperworkOf, passwordReset, refused, traders } from '../support/paperwork';
import { onboardingForm, useSharedOffice } from '../support/sandbox';

let office, bank, onboarding, admin;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, tokenOf, use, reach, stepsOf, withdraw } = paperworkOf(() => office);

const stepsTaken = [];
beforeAll(async () => {
  onboarding = await office.carry(await office.record(undefined, onboardingForm()), {
    onStep: ({ step }) => void stepsTaken.push(step),
  });
  bank = { id: onboarding.participantId, shortName: onboarding.content.participant.shortName };
  admin = await office.holder('participant-admin', bank.id);
});

test('B.4.5.1.2 onboarding activates the participant and enrols its first users', async () => {
  expect(onboarding.status).toBe('completed');
  expect(await ask(api.getParticipant, { participantId: bank.id })).toMatchObject({
    status: 'active',
    investorType: 'dealer',
  });
  for (const user of onboarding.users) expect((await userOf(user)).certificate.state).toBe('active');
});

test('C.1.1.1 recording a paper form counts as its approval and its evaluation', () => {
  expect(onboarding.channel).toBe('paper');
  expect(stepsTaken.slice(0, 2)).toEqual(['endorse', 'application-password']);
  expect(onboarding.checks.approvingAuthorities.finding).toContain('The president of the participant');
  expect(onboarding.attachments).toMatchObject([{ fileName: 'signed-form.pdf' }]);
});

test('B.2.2.1 an onboarded participant keeps its short name, and a rejected applicant becomes no participant', async () => {
  const { shortName } = bank;
  expect(await refused(office.record(undefined, onboardingForm([], { shortName })))).toBe(
    'already-exists B.2.2.1',
  );

  const applicant = await office.record(undefined, onboardingForm());
  const { taskId, seat } = await reach(applicant, 'endorse');
  await seat.call(api.reject, { taskId, reason: 'Not accredited.' });
  expect(await refused(ask(api.getParticipant, { participantId: applicant.participantId }))).toBe(
    'not-found',
  );
});

test('B.4.6.1.1 a token is issued only after approval, evaluation and endorsement', async () => {
  const request = await office.submit(bank.id, enrolment(...traders('Bayani')));
  expect(await stepsOf(request)).toBe(
    'approve evaluate endorse application-password issue book-pickup hand-over',
  );
  const [user] = (await office.read(request.id)).users;
  expect((await use(user)).username).toBe(`${bank.shortName}dbl03`);
  expect(await refused(use(user, 'auction.bid'))).toBe('function-not-granted C.5');
});

test('B.4.6.1.2 each user of a batch is issued and picked up alone', async () => {
  const request = await office.record(bank.id, enrolment(...traders('Fidel', 'Gemma')));
  const { users } = await office.carry(request, { until: 'issue' });
  const [first, second] = users;

  for (let step = 0; step < 3; step++) {
    const task = (await office.settled(request.id)).tasks.find(({ userId }) => userId === first.userId);
    await office.take(task, (await office.whoMayTake(task))[1]);
  }
  expect(await office.settled(request.id)).toMatchObject({
    status: 'open',
    users: [{ status: 'completed' }, { status: 'open' }],
    tasks: [{ step: 'issue', userId: second.userId }],
  });
  await use(first);
  expect((await userOf(second)).certificate).toBeNull();

  // The first user's password can be reset, and the second's waits for her enrolment.
  await withdraw(await office.submit(bank.id, passwordReset(first)));
  expect(await refused(office.submit(bank.id, passwordReset(second)))).toBe('already-requested B.4.3.2');

  expect((await office.carry(request)).status).toBe('completed');
  expect((await tokenOf(second)).serial).not.toBe((await tokenOf(first)).serial);
});

test('B.2.2.3 the User Administrator may correct the initials of a new username', async () => {
  const [user] = traders('Hilario');
  const request = await office.submit(bank.id, enrolment(user));
  const { taskId, seat } = await reach(request, 'evaluate');
  const evaluate = (email) =>
    seat.call(api.evaluate, { taskId, checks: allChecksPass, initials: [{ email, initials: 'hjl' }] });

  expect(await faults(evaluate('nobody@sandbox.example'))).toEqual(['initials.0.email B.2.2.3']);
  await evaluate(user.email);
  const { users } = await office.carry(request, { until: 'application-password' });
  expect(users[0].username).toMatch(new RegExp(`^${bank.shortName}dhjl\\d\\d$`));
});

const starts = { pdf: '255044462d', jpeg: 'ffd8ff', png: '89504e470d0a1a0a' };
const fileOf = (type, size = 200) => {
  const start = Buffer.from(starts[type], 'hex');
  return Buffer.concat([start, randomBytes(size - start.length)]);
};
const upload = (fileName, content) =>
  admin.call(api.uploadAttachment, { fileName, base64: content.toString('base64') });
const download = (seat, { id }) => seat.send({ method: 'GET', path: `/api/v1/attachments/${id}` });

test('a PDF, a JPEG and a PNG go with a request, and its evaluator downloads them unchanged', async () => {
  const files = [
    ['clearance.pdf', 'application/pdf', fileOf('pdf')],
    ['Niño’s ID.jpeg', 'image/jpeg', fileOf('jpeg')],
    ['signature.png', 'image/png', fileOf('png')],
  ];
  const attachmentIds = [];
  for (const [name, , content] of files) attachmentIds.push((await upload(name, content)).id);
  const content = enrolment(...traders('Imelda'));
  const { attachments } = await admin.call(api.submitRequest, { content, attachmentIds });

  for (const [name, mediaType, bytes] of files) {
    const attachment = attachments.find(({ fileName }) => fileName === name);
    const { headers, body } = await download(await office.holder('user-administrator'), attachment);
    expect(body.equals(bytes)).toBe(true);
    expect(attachment.sha256).toBe(createHash('sha256').update(bytes).digest('hex'));
    expect(headers['content-type']).toBe(mediaType);
    expect(headers['content-disposition']).toBe(`attachment; filename*=UTF-8''${encodeURIComponent(name)}`);
  }
});

test('an attachment may be exactly 10 MB, and not a byte more', async () => {
  const largest = fileOf('pdf', 10 * 1024 * 1024);
  const { body } = await download(admin, await upload('largest.pdf', largest));
  expect(body.equals(largest)).toBe(true);
  expect(await refused(upload('larger.pdf', Buffer.concat([largest, Buffer.of(0)])))).toBe('too-large');
});
