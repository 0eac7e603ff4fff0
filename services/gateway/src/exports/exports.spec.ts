import { expect, test } from '@jest/globals';
import { useGateway } from '../gateway.fixture';

const none = {
  participantId: null,
  participantName: null,
  holderId: null,
  holderName: null,
  certificateSerial: null,
};
const tokens = Array.from({ length: 501 }, (_, n) => ({
  ...none,
  serial: `T-${n}`,
  model: 'M',
  status: 'in-stock',
}));
const callers = new Set();

const { service, logIn } = useGateway({
  peers: {
    listTokens({ page, pageSize }, caller) {
      callers.add(caller.id);
      return { items: tokens.slice((page - 1) * pageSize, page * pageSize), total: tokens.length };
    },
  },
});
const auditor = logIn('auditor');

test('an export holds every page of its list, is read in its caller’s name, and is audited', async () => {
  // The export does its own paging, so no schema ever judges `page`.
  const { body } = await auditor.send('GET /exports/tokens?format=csv&search=T&page=%00&page=2');
  const rows = body.trim().split(/\r?\n/).slice(1);

  expect(rows.map((row) => row.split(',')[0])).toEqual(tokens.map(({ serial }) => serial));
  expect([...callers]).toEqual([auditor.id]);
  expect(await service.published('list.exported')).toMatchObject([
    {
      summary: `${auditor.name} exported 501 rows of tokens.`,
      details: { list: 'tokens', format: 'csv', query: { search: 'T', page: ['\ufffd', '2'] } },
    },
  ]);
});

test('a filter that the list does not have is refused', async () => {
  const answer = await auditor.send('GET /exports/tokens?colour=red');
  expect(answer.json()).toMatchObject({ status: 422, errors: [{ field: 'colour' }] });
});
