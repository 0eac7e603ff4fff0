import { beforeAll, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { onboardingForm, useSharedOffice } from '../support/sandbox';

let office, auditor, onboarding;
useSharedOffice((shared) => (office = shared));

beforeAll(async () => {
  auditor = await office.holder('auditor');
  const form = onboardingForm([madeUp('Hường/Łucja/Nguyễn-Peña', ['user'], ['auction.bid'])], {
    representatives: [{ name: 'José Ibáñez' }],
  });
  onboarding = await office.carry(await office.record(undefined, form, 'Inés Muñoz'));
});

const fetchPaper = (seat, { id }, paper, userId) =>
  seat.send({
    method: 'GET',
    path: `/api/v1/requests/${id}/papers/${paper}${userId ? `?userId=${userId}` : ''}`,
  });

const poppler = (command, words, input) => execFileSync(command, words, { input, encoding: 'utf8' });

/** A paper's pages, each as one line of text. */
async function pagesOf(request, paper, userId) {
  const { status, body } = await fetchPaper(auditor, request, paper, userId);
  expect(status).toBe(200);
  const pages = poppler('pdftotext', ['-raw', '-', '-'], body).split('\f').slice(0, -1);
  return pages.map((page) => page.replace(/\s+/g, ' '));
}

const textOf = async (...paper) => (await pagesOf(...paper)).join(' ');

/** The sandbox runs in another time zone, and Manila is always eight hours ahead of UTC. */
function inManila(moment) {
  const [, day, month, year, time] = new Date(Date.parse(moment) + 8 * 3_600_000).toUTCString().split(' ');
  return `${Number(day)} ${month} ${year}, ${time.slice(0, 5)} Manila time`;
}

const decisionOf = ({ timeline }, deed) =>
  timeline.findLast(({ type, summary }) => type === 'request.decided' && summary.includes(deed));

async function take(request, endpoint, details) {
  const [task] = (await office.settled(request.id)).tasks;
  const [, seat] = await office.whoMayTake(task);
  return seat.call(endpoint, { taskId: task.id, ...details });
}

const newBank = async () => office.carry(await office.record(undefined, onboardingForm()));

test('B.4.5.1.2: the User Enrollment Form names its users, accents intact, and who reviewed it and when', async () => {
  const text = await textOf(onboarding, 'form');
  const { actor, at } = decisionOf(onboarding, 'endorsed');

  expect(text).toContain('User Enrollment Form');
  expect(text).toContain('Hường Łucja Nguyễn-Peña');
  expect(text).toContain(`Username ${onboarding.users[2].username} User Bid in primary auctions`);
  expect(text).toContain('Approved Inés Muñoz For the participant On the signed paper form');
  expect(text).toContain(
    `Evaluated ${onboarding.submittedBy.name} User Administrator ${inManila(onboarding.submittedAt)}`,
  );
  expect(text).toContain(`Endorsed ${actor.name} Approving Officer ${inManila(at)}`);
});

test('a paper is an A4 PDF with a title, a language and a file name of its own', async () => {
  const { headers, body } = await fetchPaper(auditor, onboarding, 'form');

  expect(headers['content-type']).toBe('application/pdf');
  expect(headers['content-disposition']).toContain(`${onboarding.reference}-form.pdf`);
  expect(poppler('pdfinfo', ['-'], body)).toMatch(
    new RegExp(`Title: +User Enrollment Form, ${onboarding.reference}\n.*\\(A4\\)`, 's'),
  );
  expect(body.toString('latin1')).toContain('/Lang (en-PH)');
});

test('a form of 500 users loses none, numbers its pages and repeats the column titles', async () => {
  const users = Array.from({ length: 500 }, (_, index) => madeUp(`Niña//Número${index}x`, ['user']));
  users[7].familyName = 'W'.repeat(60);
  const request = await office.submit(onboarding.participantId, { kind: 'user-enrolment', users });
  const pages = await pagesOf(request, 'form');

  const unbroken = pages.join('').replaceAll(' ', '');
  expect(users.filter(({ familyName, email }) => !unbroken.includes(`Niña${familyName}${email}`))).toEqual(
    [],
  );
  pages.forEach((page, index) => expect(page).toContain(`Page ${index + 1} of ${pages.length}`));
  const listing = pages.filter((page) => page.includes('@sandbox.example'));
  expect(listing.length).toBeGreaterThan(10);
  for (const page of listing) expect(page).toContain('No. User Roles Functions Cleared on');
});

test('a reason longer than a page runs on to the next, with no line lost', async () => {
  const lines = Array.from({ length: 200 }, (_, index) => `Item${index}.`);
  const request = await office.submit(onboarding.participantId, {
    kind: 'participant-suspension',
    reason: lines.join('\n'),
  });

  expect((await textOf(request, 'form')).match(/Item\d+\./g)).toEqual(lines);
});

test('C.5: the Change Request Form shows the change, and drops an approval that a correction cancelled', async () => {
  const content = { kind: 'profile-amendment', userId: onboarding.users[2].userId, add: ['trade.report'] };
  const request = await office.carry(await office.submit(onboarding.participantId, content), {
    until: 'evaluate',
  });
  const approved = await textOf(request, 'form');
  expect(approved).toContain('Change Request Form');
  expect(approved).toContain('Functions Bid in primary auctions Bid in primary auctions,');
  expect(approved).toContain('Approved Ramon Uy Tolentino');

  await take(request, api.returnRequest, { reason: 'Which desk?' });
  await office.carry(request, { until: 'approve' });
  const corrected = await textOf(request, 'form');
  expect(corrected).toContain('Revision 2');
  expect(corrected).toContain('Approved Not yet');
});

test('B.4.6.1.2: a receipt exists once the token is handed over, and says who came, with what and for what', async () => {
  const content = { kind: 'user-enrolment', users: [madeUp('Zoë//Đặng', ['user'])] };
  const request = await office.carry(await office.submit(onboarding.participantId, content), {
    until: 'hand-over',
  });
  const [{ userId }] = request.users;
  expect(request.papers.map(({ paper }) => paper)).toEqual(['form']);
  expect((await fetchPaper(auditor, request, 'receipt', userId)).status).toBe(404);

  await take(request, api.handOver, {
    representative: 'José Ibáñez',
    identityDocument: 'passport',
    kit: ['token', 'guide'],
  });
  const done = await office.settled(request.id);
  const { certificate } = await auditor.call(api.getUser, { userId });
  const { actor, at } = decisionOf(done, 'handed');
  const text = await textOf(request, 'receipt', userId);

  expect(done.papers).toContainEqual({ paper: 'receipt', userId, title: 'Hand-over receipt for Zoë Đặng' });
  expect(text).toContain(`Token serial ${certificate.tokenSerial} Certificate serial ${certificate.serial}`);
  const root = new X509Certificate(await office.stage.folder.readRootCertificate());
  expect(text.replaceAll(' ', '')).toContain(`Root’sSHA-256${root.fingerprint256}`);
  expect(text).toContain('Received by José Ibáñez Authorised representative Identity document Passport');
  expect(text).toContain(`Kit E-token User’s guide Handed over by ${actor.name} ${inManila(at)}`);
});

test('each user of a request has a receipt of their own', async () => {
  for (const { userId, name } of onboarding.users) {
    const { certificate } = await auditor.call(api.getUser, { userId });
    const text = await textOf(onboarding, 'receipt', userId);
    expect(text).toContain(certificate.serial);
    expect(text).toContain(`Received by ${name} The user, in person`);
  }
  expect((await fetchPaper(auditor, onboarding, 'receipt')).status).toBe(404);
});

test('C.4: the suspension letter exists once BTr has endorsed it', async () => {
  const { participantId, participantName } = await newBank();
  const content = { kind: 'participant-suspension', reason: 'Fees are unpaid.', letterReference: 'SSRD-14' };
  const request = await (
    await office.holder('user-administrator')
  ).call(api.submitRequest, { participantId, content });
  await office.carry(request, { until: 'endorse' });
  expect((await fetchPaper(auditor, request, 'letter')).status).toBe(404);

  const { at } = decisionOf(await office.carry(request), 'endorsed');
  const text = await textOf(request, 'letter');
  expect(text).toContain('Our reference SSRD-14');
  expect(text).toContain(
    `${participantName} is suspended as a participant in NRoSS, on the initiative of BTr, with effect from ${inManila(at)}.`,
  );
  expect(text).toContain('Fees are unpaid.');
});

test('B.4.5.2.2: a termination has its letter, and a memo that names every user and username', async () => {
  const { participantId, users } = await newBank();
  const content = { kind: 'participant-termination', reason: 'The bank is closing.' };
  const request = await office.carry(await office.submit(participantId, content), { until: 'revoke' });

  expect(request.papers.map(({ title }) => title)).toEqual([
    'Change Request Form',
    'Termination letter',
    'Termination memo',
  ]);
  const memo = await textOf(request, 'memo');
  for (const { name, username } of users) expect(memo).toContain(`${name} ${username}`);
  expect(await textOf(request, 'letter')).toContain(
    'is terminated as a participant in NRoSS, at its own request',
  );
});
