import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { addDays } from '@nross/policy';
import { reason, scan, statusChange } from '../forms.fixture';
import { outcomesOf, useRequests } from '../requests.fixture';

const { service, neighbours, btr, as, submit, open, close, eventsOf } = useRequests();

async function start(change) {
  const bank = neighbours.addBank();
  const { id: attachmentId } = await as(btr.issuer, api.uploadAttachment, scan);
  const form = {
    participantId: bank.id,
    content: statusChange(change, 'L-1'),
    attachmentIds: [attachmentId],
  };
  const request = await as(btr.issuer, api.submitRequest, form);
  const requestId = request.id;
  const seenBy = async (who) => [
    (await as(who, api.listRequests, { participantId: bank.id })).total,
    ...(await outcomesOf([
      as(who, api.getRequest, { requestId }),
      as(who, api.getPaper, { requestId, paper: 'form' }),
      as(who, api.downloadAttachment, { attachmentId }),
    ])),
  ];
  return { bank, request, seenBy };
}
const [nothing, all] = [
  [0, 'not-found', 'not-found', 'not-found'],
  [1, 'done', 'done', 'done'],
];

test.each(['suspension', 'termination'])(
  'C.4 the bank sees nothing of a %s that BTr starts until it is endorsed',
  async (change) => {
    const { bank, request, seenBy } = await start(change);
    const taskId = await open(request, 'endorse');
    service.now = addDays(service.now, 14);
    const overdue = async (who) =>
      (await as(who, api.getRenewalFigures, { participantId: bank.id })).overdueTasks;

    expect([await seenBy(bank.admin), await seenBy(btr.auditor)]).toEqual([nothing, all]);
    expect([await overdue(bank.admin), await overdue(btr.auditor)]).toEqual([0, 1]);
    expect(
      await outcomesOf([
        as(bank.signatory, api.reject, { taskId, reason }),
        as(bank.admin, api.withdrawRequest, { requestId: request.id, reason }),
      ]),
    ).toEqual(['not-found', 'not-found']);

    await as(btr.endorser, api.endorse, { taskId });
    expect(await seenBy(bank.admin)).toEqual(all);
  },
);

test('C.4 a suspension that BTr starts and rejects stays unknown to the bank, and does not hold up the bank’s own', async () => {
  const { bank, request, seenBy } = await start('suspension');
  const own = await submit(bank.admin, statusChange('suspension'));
  await close(request, 'rejected');
  await close(own, 'rejected');

  expect(await seenBy(bank.admin)).toEqual([1, ...nothing.slice(1)]);
  const told = async (one) => (await eventsOf(one, 'request.closed'))[0].details.undisclosed;
  expect([await told(request), await told(own)]).toEqual([true, undefined]);
});
