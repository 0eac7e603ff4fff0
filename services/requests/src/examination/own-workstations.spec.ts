import { expect, test } from '@jest/globals';
import { api, principal } from '@nross/contracts';
import { details } from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, btr, neighbours, open, close, read } = useRequests();
const preparer = neighbours.addUser(btr, 'Pia Reyes', ['system-administrator']);
const from = (address, who, endpoint, input) =>
  service.call(endpoint, input, { ...principal.parse(who), address });
const submit = (address, workstations, who = preparer) =>
  from(address, who, api.submitRequest, { content: details({ workstations }) });
const shutOut = (address) => ({
  problem: { code: 'invalid-input', clause: 'B.4.3.1', detail: expect.stringContaining(address) },
});

test('B.4.3.1 BTr’s own workstation list is refused unless it admits the officers who submit and endorse it', async () => {
  await expect(submit('10.1.0.7', ['10.2.0.0/16'])).rejects.toMatchObject(shutOut('10.1.0.7'));
  await expect(submit(undefined, ['10.2.0.0/16'])).rejects.toMatchObject(shutOut('your address'));

  const request = await submit('10.2.0.7', ['10.2.0.0/16', '2001:db8::1']);
  const taskId = await open(request, 'endorse');
  await expect(from('10.1.0.8', btr.endorser, api.endorse, { taskId })).rejects.toMatchObject(
    shutOut('10.1.0.8'),
  );
  expect((await read(request)).tasks).toHaveLength(1);
  await from('2001:db8::1', btr.endorser, api.endorse, { taskId });
  expect((await read(request)).tasks).toEqual([]);
  await close(request, 'completed');
});

test('B.4.3.1 an empty list admits every officer, and a bank’s list need not admit its sender', async () => {
  btr.workstations = ['10.2.0.0/16'];
  expect(await submit('10.2.0.7', [])).toMatchObject({ status: 'open' });
  expect(await submit('10.1.0.7', ['10.9.0.1'], neighbours.addBank().admin)).toMatchObject({
    status: 'open',
  });
});
