import { beforeEach, describe, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { faults, refusalOf, refused } from '@nross/testing';
import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { AttachmentsService } from '../attachments/attachments.service';
import { amendment, enrolment, passwordReset, reason, scan } from '../forms.fixture';
import { outcomesOf, useRequests } from '../requests.fixture';

const { service, temporal, neighbours, btr, as, submit, record, open, close, withdraw, eventsOf } =
  useRequests();

let bank, ana, both;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana');
  both = neighbours.addUser(bank, 'Zosimo Yulo', ['participant-admin', 'signatory']);
});
const online = (content = amendment(ana), key = undefined) => submit(bank.admin, content, key);
const report = (by, { id: userId }, ground) => as(by, api.reportToken, { userId, ground });

test('a request is filed with a reference, announced, and given the workflow of its kind', async () => {
  const request = await online(enrolment('Ben', 'Cora', 'Dan'));
  expect(request).toMatchObject({
    reference: expect.stringMatching(/^CR-2028-\d{5}$/),
    about: 'Ben Lacsamana and 2 others',
    channel: 'online',
    submittedBy: { id: bank.admin.id },
  });
  expect(temporal.calls).toEqual([`start userEnrolment request/${request.id}`]);
  expect(await eventsOf(request)).toMatchObject([
    { name: 'request.submitted', participantId: bank.id, details: { kind: 'user-enrolment' } },
  ]);
});

describe('reports', () => {
  test('B.4.3.5 a report blocks the certificate, and asks for what its ground and the participant’s status allow', async () => {
    for (const [status, ground, content] of [
      ['active', 'lost', { kind: 'token-replacement', ground: 'lost' }],
      ['active', 'shared', { kind: 'certificate-reissue', ground: 'shared' }],
      ['suspended', 'lost', { kind: 'certificate-revocation', ground: 'lost' }],
      ['suspended', 'shared', { kind: 'certificate-revocation', ground: 'compromised' }],
    ]) {
      bank.status = status;
      const request = await report(btr.evaluator, ana, ground);
      expect(request).toMatchObject({ channel: 'report', urgent: true, content });
      expect(neighbours.blocks.splice(0)).toMatchObject([
        { serials: [ana.certificate.serial], requestId: request.id },
      ]);
      await close(request, 'rejected');
    }
  });

  test('B.4.3.5 a user reports no token but their own', async () => {
    expect(await refused(report(ana, both, 'lost'))).toBe('wrong-role B.4.3.5');
    expect(await refused(report(neighbours.addBank().admin, both, 'lost'))).toBe('not-found');
    expect(neighbours.blocks).toEqual([]);
    expect((await report(ana, ana, 'lost')).status).toBe('open');
  });
});

describe('claims', () => {
  test('of several requests for one new user that are sent at once, one opens', async () => {
    const outcomes = await outcomesOf([1, 2, 3, 4].map(() => online(enrolment('Elena'))));
    expect(outcomes.sort()).toEqual(['already-requested', 'already-requested', 'already-requested', 'done']);
  });

  test('a correction cannot take a user from another request, and frees the one that it drops', async () => {
    const other = await online(passwordReset(both));
    const taskId = await open(await online(passwordReset(ana)), 'correct');
    const correct = () => as(bank.admin, api.correct, { taskId, content: passwordReset(both) });

    expect((await refusalOf(correct())).detail).toContain(other.reference);
    await close(other, 'withdrawn');
    await correct();
    expect((await online()).status).toBe('open');
  });
});

describe('idempotency keys', () => {
  test('a submission repeated under its idempotency key, even at once, opens one request', async () => {
    const key = randomUUID();
    const answers = await Promise.all([1, 2, 3].map(() => online(amendment(ana), key)));
    answers.push(await online(amendment(ana), key));
    const { items } = await as(bank.admin, api.listRequests, {});
    expect(items).toHaveLength(1);
    expect(answers.map(({ id }) => id)).toEqual(Array(4).fill(items[0].id));
    expect(await refused(online(passwordReset(both), key))).toBe('key-reused');
    expect(await refused(submit(both, amendment(ana), key))).toMatch(/^already-requested/);
  });

  test('a decision or a withdrawal that is on record is answered again without its workflow', async () => {
    const request = await online();
    const taskId = await open(request, 'approve');
    const approve = () => as(bank.signatory, api.approve, { taskId }, 'approval');
    await approve();
    await withdraw(bank.admin, request, 'withdrawal');

    temporal.failure = new Error('No workflow may be asked.');
    expect(await outcomesOf([approve(), withdraw(bank.admin, request, 'withdrawal')])).toEqual([
      'done',
      'done',
    ]);
    expect(await refused(as(bank.signatory, api.reject, { taskId, reason }, 'approval'))).toBe('key-reused');
  });
});

describe('attachments', () => {
  const starts = { pdf: '255044462d', jpeg: 'ffd8ff', png: '89504e470d0a1a0a', program: '4d5a' };
  const fileOf = (type) => Buffer.concat([Buffer.from(starts[type], 'hex'), randomBytes(200)]);
  const upload = (fileName, content) =>
    as(bank.admin, api.uploadAttachment, { fileName, base64: content.toString('base64') });
  const download = (who, { id }) => as(who, api.downloadAttachment, { attachmentId: id });
  const attach = ({ id }) =>
    as(bank.admin, api.submitRequest, { content: enrolment('Jaime'), attachmentIds: [id] });

  test('an attachment’s type is told by its content, whatever its name claims', async () => {
    expect(await refused(upload('form.pdf', fileOf('program')))).toBe('unsupported-type');
    expect(await refused(upload('form.png', Buffer.from('<svg onload="alert(1)"/>')))).toBe(
      'unsupported-type',
    );
    expect(await upload('../../form.html', fileOf('png'))).toMatchObject({
      fileName: 'form.html.png',
      mediaType: 'image/png',
    });
  });

  test('an upload is its sender’s alone until it is attached, and serves one request', async () => {
    const officers = await as(btr.evaluator, api.uploadAttachment, scan);
    expect((await refusalOf(download(bank.admin, officers))).status).toBe(404);

    const used = await upload('used.pdf', fileOf('pdf'));
    await as(bank.admin, api.submitRequest, { content: amendment(ana), attachmentIds: [used.id] });
    const [scanned] = (await record(bank, passwordReset(both))).attachments;
    for (const file of [officers, used, scanned])
      expect(await faults(attach(file))).toEqual(['attachmentIds.0']);
  });

  test('an attached file is read by those who see its request, and an unused one is discarded after a day', async () => {
    const bytes = fileOf('jpeg');
    const [attached, unused] = [await upload('id.jpg', bytes), await upload('spare.pdf', fileOf('pdf'))];
    const sha256 = createHash('sha256').update(bytes).digest('hex');
    expect((await attach(attached)).attachments).toMatchObject([{ mediaType: 'image/jpeg', sha256 }]);
    expect(await refused(download(neighbours.addBank().admin, attached))).toBe('not-found');

    const afterDays = (days) => {
      service.now = addDays(service.now, days);
      return service.get(AttachmentsService).discardUnused();
    };
    await afterDays(0.9);
    expect((await download(bank.admin, unused)).fileName).toBe('spare.pdf');
    await afterDays(0.2);
    expect(await refused(download(bank.admin, unused))).toBe('not-found');
    expect((await download(bank.signatory, attached)).base64).toBe(bytes.toString('base64'));
  });
});
