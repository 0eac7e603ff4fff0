import { beforeEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { refused } from '@nross/testing';
import { details, reason } from '../forms.fixture';
import { iso, monday, useRequests } from '../requests.fixture';

const { neighbours, btr, as, submit, record, open, read, eventsOf } = useRequests();

let bank;
beforeEach(() => void (bank = neighbours.addBank()));

test('C.2 a change of investor type shows who loses which functions', async () => {
  neighbours.addUser(bank, 'Ana Cruz').functions = ['auction.bid', 'trade.report'];
  const { changes } = await submit(bank.admin, details({ investorType: 'pension-fund' }));
  expect(changes.map(({ subject, field, before, after }) => [subject, field, before, after])).toEqual([
    [bank.name, 'Investor type', 'Dealer', 'Pension fund'],
    [
      bank.name,
      'Functions open to its users',
      'auction.bid, holdings.view, trade.report',
      'holdings.view, trade.report',
    ],
    ['Ana Cruz', 'Functions', 'auction.bid, trade.report', 'trade.report'],
  ]);
  expect(await refused(submit(bank.admin, details({ investorType: 'pension-fund' })))).toMatch(
    /^already-requested/,
  );
});

test('C.2 a new investor type is another one that exists, and BTr’s is neither given nor changed', async () => {
  expect(await refused(submit(bank.admin, details({ investorType: 'dealer' })))).toBe('invalid-input A.1.3');
  for (const investorType of ['treasury', 'pawnshop'])
    expect(await refused(submit(bank.admin, details({ investorType })))).toBe('invalid-input C.2');
  expect(await refused(submit(btr.evaluator, details({ investorType: 'dealer' })))).toBe('invalid-input C.2');
});

const typhoon = {
  kind: 'continuity-access',
  from: iso(monday, '09:00'),
  until: iso('2028-03-07', '17:00'),
  reason,
};

test('A.3 continuity access is due within hours, ends with its period, and reports nobody', async () => {
  const request = await submit(bank.admin, typhoon);
  await open(request, 'approve');
  expect((await read(request)).tasks).toMatchObject([
    { urgent: true, dueAt: iso(monday, '11:00'), expiresAt: typhoon.until },
  ]);
  expect([neighbours.blocks, await eventsOf(request, 'report.filed')]).toEqual([[], []]);
});

test('A.3 BTr starts continuity access without paper, for one participant or for all', async () => {
  await submit(bank.admin, typhoon);
  const forOne = await as(btr.issuer, api.submitRequest, { participantId: bank.id, content: typhoon });
  expect(forOne).toMatchObject({ channel: 'treasury', participantId: bank.id, urgent: true });

  const content = { ...typhoon, allParticipants: true };
  expect(await submit(btr.issuer, content)).toMatchObject({ about: 'All participants', urgent: true });
  expect(await refused(submit(bank.admin, content))).toBe('invalid-input A.3');
  expect(await refused(record(btr, content))).toBe('invalid-input A.3');
  const forBoth = { participantId: bank.id, content };
  expect(await refused(as(btr.evaluator, api.submitRequest, forBoth))).toBe('invalid-input A.3');
});
