import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { amendment, details, paperworkOf, reason, refused, traders } from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

let office, bank, ana, groupSteps;
useSharedOffice((shared) => (office = shared));
const { ask, userOf, use, complete, reach, stepsOf } = paperworkOf(() => office);

const group = { kind: 'group-profile', code: 'pension-fund', name: 'Pension fund', letter: 'p' };
const defineGroup = async (changes) =>
  (await office.holder('system-administrator')).call(api.submitRequest, {
    content: { ...group, ...changes },
  });

beforeAll(async () => {
  const functions = ['holdings.view', 'reports.download', 'trade.report', 'pension.project'];
  const newFunctions = [{ code: 'pension.project', name: 'Project pension income' }];
  groupSteps = await stepsOf(await defineGroup({ functions, newFunctions }));
  bank = await onboardBank(office, traders('Ana'), { participant: { investorType: group.code } });
  [ana] = bank.users;
});

const functionsOf = async ({ userId }) => (await ask(api.getProfile, { userId })).functions;

test('C.1.1.2 a group profile is approved by an Approving Officer and created by the System Administrator', async () => {
  expect(groupSteps).toBe('evaluate endorse create-group');
  expect(ana.username).toBe(`${bank.shortName}pal${ana.username.slice(-2)}`);
  const { groups } = await (await office.seatOf(ana)).call(api.listGroups, {});
  expect(groups).toMatchObject([
    { code: group.code, functions: expect.arrayContaining(['pension.project']) },
  ]);
});

test('C.5 an amendment adds and deletes functions, with effect on an open session', async () => {
  await use(ana);
  await complete(bank, amendment(ana, ['pension.project', 'reports.download'], ['holdings.view']));
  await use(ana, 'pension.project');
  expect(await refused(use(ana))).toBe('function-not-granted C.5');
});

test('C.2 a function taken from a group leaves its users at once, and their open requests too', async () => {
  const open = await office.submit(bank.id, amendment(ana, ['trade.report', 'holdings.view'], []));
  const { taskId, seat } = await reach(
    await defineGroup({ functions: ['holdings.view', 'reports.download'] }),
    'create-group',
  );
  await use(ana, 'pension.project');
  await seat.call(api.createGroup, { taskId });
  expect(await refused(use(ana, 'pension.project'))).toBe('function-not-granted C.5');

  await office.carry(open);
  expect(await functionsOf(ana)).toEqual(['holdings.view', 'reports.download']);
});

test('A.1.3 a request changes a participant’s details and its users’, but no username', async () => {
  const edit = { familyName: 'Dimaculañgan', email: 'ana@sandbox.example', roles: ['user', 'signatory'] };
  const own = { name: `Bagong Bangko ${bank.shortName}`, representatives: [{ name: 'Oscar Reyes' }] };
  const { changes } = await complete(bank, details({ ...own, users: [{ userId: ana.userId, ...edit }] }));

  expect(changes).toContainEqual(expect.objectContaining({ before: 'User', after: 'Signatory, User' }));
  expect(await ask(api.getParticipant, { participantId: bank.id })).toMatchObject(own);
  expect(await userOf(ana)).toMatchObject({ ...edit, username: ana.username });
  expect((await (await office.seatOf(ana)).call(api.listTasks, {})).total).toBe(0);
  await eventually(async () =>
    expect((await ask(api.listRenewals, { search: ana.username })).items).toMatchObject([
      { holderName: 'Ana Dimaculañgan', participantName: own.name },
    ]),
  );
});

const seats = [];
afterAll(() => Promise.all(seats.map((seat) => seat.close())));
async function logInFrom(address) {
  const { username, password, tokenSerial, tokenPassword } = await office.people.find(ana.username);
  const seat = await Seat.take(office.stage.gateway, office.tokens, tokenSerial, tokenPassword, address);
  seats.push(seat);
  await seat.logIn(username, password);
  return () => seat.call(api.decideAccess, { function: 'holdings.view' });
}

test('B.4.3.1 once workstations are listed no other address gets in, even on an open session', async () => {
  const useFromHome = await logInFrom('127.0.0.20');
  await complete(bank, details({ workstations: ['127.0.0.1', '127.0.0.4/30'] }));
  expect(await refused(useFromHome())).toBe('wrong-workstation B.4.3.1');
  expect(await refused(logInFrom('127.0.0.9'))).toBe('wrong-workstation B.4.3.1');
  await logInFrom('127.0.0.6');
});

const continuity = (from, until) => ({
  kind: 'continuity-access',
  from: from.toISOString(),
  until: until.toISOString(),
  reason,
});

test('A.3 continuity access that has yet to begin opens nothing', async () => {
  await complete(bank, continuity(addDays(new Date(), 1), addDays(new Date(), 2)));
  expect(await refused(logInFrom('127.0.0.9'))).toBe('wrong-workstation B.4.3.1');
});

test('A.3 a request for continuity access opens the continuity site for the time that it states', async () => {
  const request = continuity(new Date(), addDays(new Date(), 0.5));
  await office.carry(await office.record(bank.id, request));
  const useFromSite = await logInFrom('127.0.0.9');
  await useFromSite();
  const participant = await ask(api.getParticipant, { participantId: bank.id });
  expect(participant.continuity).toContainEqual({ from: request.from, until: request.until });
});
