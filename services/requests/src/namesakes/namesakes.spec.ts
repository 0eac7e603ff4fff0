import { beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { refusalOf, refused } from '@nross/testing';
import { randomUUID } from 'node:crypto';
import { checks, enrolment, newUser, passwordReset, reason, revocation } from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { neighbours, btr, as, submit, record, open, read } = useRequests();
// BTr's own requests need a System Administrator besides the one who prepares them.
neighbours.addUser(btr, 'Pia Reyes', ['system-administrator']);

let bank, ana;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana');
});
const again = (name, roles) => ({ ...newUser(name, roles), email: 'another@sandbox.example' });
const confirm = (userId, other) =>
  as(btr.evaluator, api.confirmSamePerson, { userId, otherUserId: other.id });

test('C.1.1 the evaluator is warned of a person who is enrolled again, with the other username, and can confirm it', async () => {
  const request = await submit(bank.admin, enrolment('Ben', again('Lúz MERCADO', ['signatory'])));
  const { id: userId, username } = bank.admin;
  expect(await read(request)).toMatchObject({
    warnings: [expect.stringContaining(`may be enrolled already, as ${username} (Participant Admin`)],
    users: [{ namesakes: [] }, { namesakes: [{ userId, username, confirmed: false }] }],
  });

  await confirm(request.users[1].userId, bank.admin);
  expect((await read(request)).users[1].namesakes).toEqual([{ userId, username, confirmed: true }]);
  expect(await refused(confirm(randomUUID(), bank.admin))).toBe('not-found');
  expect(await refused(confirm(userId, bank.admin))).toBe('invalid-input');
});

test('C.1.1 an officer who is enrolled at a participant is found too, and only BTr reads her username', async () => {
  const request = await submit(bank.admin, enrolment(again('Eva Santos', ['signatory'])));
  expect(JSON.stringify(request)).not.toContain(btr.evaluator.username);
  expect((await read(request)).warnings).toEqual([expect.stringContaining(btr.evaluator.username)]);
});

test('C.1.1 two accounts that are confirmed as one person cannot prepare and approve, even a task that is open', async () => {
  const twin = neighbours.addUser(bank, 'Luz Mercado', ['signatory']);
  const taskId = await open(await submit(bank.admin, passwordReset(ana)), 'approve');
  expect((await as(twin, api.listTasks, {})).total).toBe(1);

  await confirm(twin.id, bank.admin);
  expect((await as(twin, api.listTasks, {})).total).toBe(0);
  expect(await refusalOf(as(twin, api.approve, { taskId }))).toMatchObject({
    code: 'same-person',
    detail: expect.stringContaining('Your accounts count as one person.'),
  });
  expect((await refusalOf(submit(bank.admin, passwordReset(bank.signatory)))).code).toBe('no-approver');
});

test('C.1.1 BTr is warned when namesakes prepare and approve, though no enrolment brought them together', async () => {
  const twin = neighbours.addUser(bank, 'Lúz Mercado', ['signatory']);
  const approvedBy = async (signatory, user) => {
    const request = await submit(bank.admin, passwordReset(user));
    await as(signatory, api.approve, { taskId: await open(request, 'approve') });
    await open(request, 'evaluate');
    return request;
  };
  const [doubtful, sound] = [await approvedBy(twin, ana), await approvedBy(bank.signatory, twin)];
  expect((await read(sound)).warnings).toEqual([]);
  const [warning, ...others] = (await read(doubtful)).warnings;
  for (const words of [bank.admin.username, twin.username, 'the same name']) expect(warning).toContain(words);
  expect(others).toEqual([]);

  twin.familyName = 'Bago';
  await confirm(twin.id, bank.admin);
  expect((await read(doubtful)).warnings).toEqual([expect.stringContaining('are one person. Reject it.')]);
});

test('C.1.1 nobody records, evaluates or rejects a request about their other account', async () => {
  const officer = neighbours.addUser(btr, 'Ana Opisyal', ['user-administrator']);
  await confirm(officer.id, ana);
  expect(await refused(record(bank, passwordReset(ana), officer))).toBe('own-request C.1.1');

  const request = await submit(bank.admin, passwordReset(ana));
  expect([
    await refused(as(officer, api.evaluate, { taskId: await open(request, 'evaluate'), checks })),
    await refused(as(officer, api.rejectShare, { requestId: request.id, userId: ana.id, reason })),
  ]).toEqual(['own-request C.1.1', 'own-request C.1.1']);
});

test('C.1 an Auditor’s second account is not endorsed with an acting role', async () => {
  const request = await submit(btr.issuer, enrolment(again('Aura Lim', ['system-administrator'])));
  await confirm(request.users[0].userId, btr.auditor);
  const taskId = await open(request, 'endorse');
  expect((await refusalOf(as(btr.endorser, api.endorse, { taskId }))).detail).toContain(
    'An Auditor only reads',
  );
});

test('B.4.3.6 a signatory who leaves is the last one, though she has another account', async () => {
  const twin = neighbours.addUser(bank, 'Ramon Tolentino', ['signatory']);
  const request = await record(bank, revocation('resigned', bank.signatory));
  expect(request.warnings).toEqual([]);
  await confirm(twin.id, bank.signatory);
  expect((await read(request)).warnings).toEqual([
    expect.stringContaining(`leaves ${bank.name} with no Signatory`),
    `Ramon Tolentino also has the account ${twin.username}, which this does not remove.`,
  ]);
});

test('C.1 an officer’s other account is neither a second holder of her role, nor her successor', async () => {
  const [twin, colleague] = ['Aura Lim', 'Nora Bago'].map((name) =>
    neighbours.addUser(btr, name, ['auditor']),
  );
  await confirm(twin.id, btr.auditor);
  expect((await submit(btr.issuer, revocation('resigned', colleague))).warnings).toEqual([
    expect.stringContaining('leaves BTr with only one Auditor'),
  ]);
  colleague.status = 'removed';
  expect(await refused(submit(btr.issuer, revocation('resigned', twin)))).toBe('last-holder C.1');
});
