import { afterEach, beforeEach, expect, jest, test } from '@jest/globals';
import { activities, api } from '@nross/contracts';
import { faults } from '@nross/testing';
import {
  checks,
  details,
  enrolment,
  newUser,
  onboarding,
  passwordReset,
  revocation,
  scan,
} from '../forms.fixture';
import { Sheet } from '../papers/sheet';
import { useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, open, read, close, eventsOf } = useRequests();
// BTr's own requests need a System Administrator besides the one who prepares them.
neighbours.addUser(btr, 'Pia Reyes', ['system-administrator']);

let bank, ana;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana');
});
afterEach(() => void jest.restoreAllMocks());

const warningsFor = async (who, { id: requestId }) => (await as(who, api.getRequest, { requestId })).warnings;

test('B.4.3.6 the signatory and the evaluator are warned that the only Participant Admin is being removed', async () => {
  const request = await submit(bank.admin, revocation('resigned', bank.admin));
  for (const reader of [bank.signatory, btr.evaluator])
    expect(await warningsFor(reader, request)).toEqual([
      expect.stringContaining(`leaves ${bank.name} with no Participant Admin`),
    ]);

  neighbours.addUser(bank, 'Dina', ['participant-admin']);
  expect(await warningsFor(btr.evaluator, request)).toEqual([]);
});

test('C.1 a request that leaves fewer than two holders of a BTr role is flagged, until it ends', async () => {
  const other = neighbours.addUser(btr, 'Nora Bago', ['auditor']);
  const request = await submit(btr.issuer, revocation('resigned', other));
  expect(request.warnings).toEqual([expect.stringContaining('leaves BTr with only one Auditor')]);
  await close(request, 'rejected');
  expect((await read(request)).warnings).toEqual([]);
});

test('A.1.1 the evaluator and the endorser are warned of a second participant under the same name', async () => {
  const other = neighbours.addBank();
  const warning = `There is a participant named ${other.name} already (short name ${other.shortName}, active).`;
  const applying = await record(undefined, onboarding({ name: other.name }));
  expect([applying.warnings, await warningsFor(btr.endorser, applying)]).toEqual([[warning], [warning]]);

  const renaming = await submit(bank.admin, details({ name: other.name }));
  expect([renaming.warnings, await warningsFor(btr.evaluator, renaming)]).toEqual([[], [warning]]);
});

test('C.1 an Auditor is refused an acting role, and one who has it already is flagged and can be put right', async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator', 'auditor'];
  const edit = ({ id }, fields) => submit(btr.issuer, details({ users: [{ userId: id, ...fields }] }));
  expect(await faults(edit(btr.auditor, { roles }))).toEqual(['content.users.0.roles C.1']);
  expect(await faults(submit(btr.issuer, enrolment(newUser('Ben', roles))))).toEqual([
    'content.users.0.roles C.1',
  ]);

  const stored = neighbours.addUser(btr, 'Olga Luma', roles);
  expect((await edit(stored, { familyName: 'Bago' })).warnings).toEqual([
    expect.stringContaining(`(${stored.username}) is an Auditor and holds an acting role`),
  ]);
  expect((await edit(stored, { roles: ['auditor'] })).status).toBe('open');
  stored.status = 'removed';
});

test.each([
  ['a signatory who has left', 'Zosimo Yulo', false, 'Not a listed signatory'],
  ['nobody known', 'Juan dela Cruz', false, 'Not a listed signatory'],
  ['someone with another role', 'Luz Mercado', false, 'Not a listed signatory'],
  ['a present signatory', 'RAMÓN  Tolentino Jr.', null, 'Signatory'],
])(
  'B.4.5.1.3.1 the page and the PDF say whether a paper form’s signer is a signatory: %s',
  async (_, signedBy, passed, capacity) => {
    neighbours.addUser(bank, 'Zosimo Yulo', ['signatory']).status = 'removed';
    const attachmentIds = [(await as(btr.evaluator, api.uploadAttachment, scan)).id];
    const form = {
      participantId: bank.id,
      content: passwordReset(ana),
      attachmentIds,
      paper: { signedBy, checks },
    };
    const request = await as(btr.evaluator, api.submitRequest, form);
    expect(request).toMatchObject({
      signedBy: expect.stringContaining(signedBy.slice(0, 5)),
      checks: { approvingAuthorities: { passed } },
      warnings:
        passed === false ? [expect.stringContaining(`${signedBy}, who is not a present signatory`)] : [],
    });

    const table = jest.spyOn(Sheet.prototype, 'table');
    await as(bank.admin, api.getPaper, { requestId: request.id, paper: 'form' });
    const [, , [approval]] = table.mock.calls.find(([title]) => title === 'Approvals');
    expect(approval[1].slice(0, 2)).toEqual([request.signedBy, capacity]);

    // As the first release stored it.
    await service.sql('UPDATE requests.requests SET signed_by_signatory = NULL');
    expect((await read(request)).checks.approvingAuthorities.passed).toBe(passed);
  },
);

test('B.4.5.2.4 a revocation’s review is logged under the clauses for revocation', async () => {
  const request = await submit(bank.admin, revocation('resigned', ana));
  await as(bank.signatory, api.approve, { taskId: await open(request, 'approve') });
  await as(btr.evaluator, api.evaluate, { taskId: await open(request, 'evaluate'), checks });
  await as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
  for (const name of ['task.opened', 'request.decided'])
    expect((await eventsOf(request, name)).map(({ clause }) => clause)).toEqual([
      'B.4.5.2.2',
      'B.4.5.2.4',
      'B.4.5.2.3',
    ]);
});

test('B.2.2 a workflow is told who evaluated its request, online or on paper', async () => {
  const [online, onPaper] = [
    await submit(bank.admin, enrolment('Ben')),
    await record(bank, enrolment('Cora')),
  ];
  await as(btr.evaluator, api.evaluate, { taskId: await open(online, 'evaluate'), checks });
  for (const { id: requestId, kind } of [online, onPaper])
    expect((await service.perform(activities.readDossier, { requestId, kind })).evaluatedBy.id).toBe(
      btr.evaluator.id,
    );
});
