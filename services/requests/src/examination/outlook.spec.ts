import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { refusalOf } from '@nross/testing';
import { amendment, details, enrolment, newUser, onboarding, reason, revocation } from '../forms.fixture';
import { Sheet } from '../papers/sheet';
import { outcomesOf, useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, record, open, read, withdraw } = useRequests();
// BTr's own requests need a System Administrator besides the one who prepares them.
neighbours.addUser(btr, 'Pia Reyes', ['system-administrator']);

let bank, ana, second;
beforeEach(() => {
  bank = neighbours.addBank();
  ana = neighbours.addUser(bank, 'Ana');
  second = neighbours.addUser(bank, 'Zosimo Yulo', ['signatory']);
});
afterEach(() => void jest.restoreAllMocks());

const endorse = async (request) => as(btr.endorser, api.endorse, { taskId: await open(request, 'endorse') });
const demotion = ({ id }) => details({ users: [{ userId: id, roles: ['user'] }] });
const group = (code, letter, newFunctions = []) => ({
  kind: 'group-profile',
  code,
  name: code,
  letter,
  functions: [],
  newFunctions,
});

describe('facts that change before the endorsement', () => {
  test('B.4.3.6 a signatory’s demotion is not endorsed once the other has resigned, and the endorser is told why', async () => {
    const request = await record(bank, demotion(bank.signatory));
    second.status = 'removed';
    const taskId = await open(request, 'endorse');

    expect((await read(request)).warnings).toContain(
      'It cannot be endorsed as it stands. This would leave no Signatory.',
    );
    expect(await refusalOf(as(btr.endorser, api.endorse, { taskId }))).toMatchObject({
      code: 'last-holder',
      detail: 'This would leave no Signatory.',
      remedy: expect.stringContaining('Return it'),
    });
    second.status = 'active';
    expect((await as(btr.endorser, api.endorse, { taskId })).warnings).toEqual([]);
  });

  test('B.4.3.6 an onboarding is not endorsed once its Participant Admin’s share is withdrawn', async () => {
    const request = await record(undefined, onboarding());
    await as(btr.evaluator, api.withdrawRequest, {
      requestId: request.id,
      userId: request.users[0].userId,
      reason,
    });
    expect(await refusalOf(endorse(request))).toMatchObject({ code: 'last-holder', clause: 'B.4.3.6' });
  });

  test('B.2.1 an enrolment is not endorsed once its address is taken, unless that user’s share is rejected', async () => {
    const request = await record(bank, enrolment('Ben', 'Cora'));
    ana.email = newUser('Ben').email;
    const taskId = await open(request, 'endorse');
    expect((await refusalOf(as(btr.endorser, api.endorse, { taskId }))).detail).toContain(ana.email);

    await as(btr.endorser, api.rejectShare, {
      requestId: request.id,
      userId: request.users[0].userId,
      reason,
    });
    expect((await as(btr.endorser, api.endorse, { taskId })).tasks).toEqual([]);
  });

  test('B.2.2.2 a group profile is not endorsed once its letter is taken', async () => {
    const request = await submit(btr.issuer, group('custodian', 'c'));
    neighbours.catalogue.groups.push({ code: 'clearer', name: 'Clearer', letter: 'c', functions: [] });
    expect((await refusalOf(endorse(request))).detail).toBe('Clearer has the letter c.');
  });

  test('A.3 continuity access is not endorsed once its period has passed', async () => {
    const [from, until] = [service.now.toISOString(), addDays(service.now, 1).toISOString()];
    const request = await record(bank, { kind: 'continuity-access', from, until, reason });
    service.now = addDays(service.now, 1);
    expect((await refusalOf(endorse(request))).detail).toBe('The period that was asked for has passed.');
  });

  test('C.2 when a function leaves the group, the endorser’s page and the printed form show what will be granted', async () => {
    const functions = ['auction.bid', 'holdings.view'];
    neighbours.catalogue.groups.push({ code: 'broker', name: 'Broker', letter: 'b', functions });
    bank.investorType = 'broker';
    const enrolling = await record(bank, enrolment(newUser('Ben', ['user'], functions)));
    const amending = await record(bank, amendment(ana, ['auction.bid']));
    const table = jest.spyOn(Sheet.prototype, 'table');
    async function shown(request) {
      table.mockClear();
      await as(btr.endorser, api.getPaper, { requestId: request.id, paper: 'form' });
      const [[, , [row]]] = table.mock.calls;
      return [(await read(request)).changes.find(({ field }) => field === 'Functions').after, row[3]];
    }

    functions.shift();
    for (const request of [enrolling, amending]) {
      expect(await shown(request)).toEqual(['holdings.view', 'holdings.view']);
      expect((await read(request)).warnings).toEqual([
        'The group profile no longer includes auction.bid, which will not be granted.',
      ]);
      await endorse(request);
    }
    functions.push('auction.bid');
    for (const request of [enrolling, amending])
      expect(await shown(request)).toEqual(['holdings.view', 'holdings.view']);
  });
});

describe('open requests that clash', () => {
  test('B.4.3.6 of two demotions that together leave no signatory, the second is refused, even at the same moment', async () => {
    const both = [record(bank, demotion(bank.signatory)), record(bank, demotion(second))];
    expect((await outcomesOf(both)).sort()).toEqual(['done', 'last-holder']);
  });

  test('B.4.3.6 a demotion waits for the other Participant Admin’s removal, and never the other way round', async () => {
    const deputy = neighbours.addUser(bank, 'Dina', ['participant-admin']);
    const leaving = await record(bank, revocation('resigned', deputy));
    expect(await refusalOf(record(bank, demotion(bank.admin)))).toMatchObject({
      code: 'last-holder',
      detail: `This would leave no Participant Admin. Another holder loses the role in ${leaving.reference}.`,
    });

    await withdraw(btr.evaluator, leaving);
    await record(bank, demotion(bank.admin));
    expect((await record(bank, revocation('resigned', deputy))).status).toBe('open');
  });

  test('B.2.1 one address cannot be in an enrolment and in a change of details', async () => {
    const move = (name) => details({ users: [{ userId: ana.id, email: newUser(name).email }] });
    const { reference } = await record(bank, enrolment('Ben'));
    expect((await refusalOf(record(bank, move('Ben')))).detail).toContain(reference);
    const moving = await record(bank, move('Cora'));
    expect((await refusalOf(record(bank, enrolment('Cora')))).detail).toContain(moving.reference);
  });

  test('C.2 one new function cannot be in two group requests', async () => {
    const added = [{ code: 'repo.trade', name: 'Trade repos' }];
    const { reference } = await submit(btr.issuer, group('insurer', 'i', added));
    expect((await refusalOf(submit(btr.issuer, group('fund', 'f', added)))).detail).toBe(
      `${reference} (Group profile) is already open for the function repo.trade.`,
    );
  });
});

test('B.4.5.2.3.1 the last holder of a BTr role can be stopped at once, and is removed once she has a successor', async () => {
  const request = await as(btr.issuer, api.reportToken, { userId: btr.auditor.id, ground: 'resigned' });
  expect(btr.auditor.certificate.state).toBe('blocked');

  const taskId = await open(request, 'endorse');
  await expect(as(btr.endorser, api.endorse, { taskId })).rejects.toThrow('This would leave no Auditor.');
  neighbours.addUser(btr, 'Nora Bago', ['auditor']);
  expect((await as(btr.endorser, api.endorse, { taskId })).tasks).toEqual([]);
});
