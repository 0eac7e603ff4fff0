import { expect, test } from '@jest/globals';
import { api, lookups } from '@nross/contracts';
import { checks, passwordReset, renewal, revocation } from '../forms.fixture';
import { useRequests } from '../requests.fixture';

const { service, btr, neighbours, submit, as, open, read } = useRequests();
const colleague = (name, role) => neighbours.addUser(btr, name, [role], 10);
const preparer = colleague('Pia Reyes', 'system-administrator');

test('a recovery ends the officer’s own renewal, and neither her colleague’s, her reset nor her removal', async () => {
  const [officer, other] = [
    colleague('Ana Reyes', 'user-administrator'),
    colleague('Bea Reyes', 'approving-officer'),
  ];
  const filed = [];
  for (const content of [renewal(officer, other), passwordReset(officer), revocation('resigned', officer)])
    filed.push(await submit(preparer, content));

  await service.perform(lookups.makeWayForRecovery, {
    userId: officer.id,
    reason: 'Recovered.',
    actor: btr.auditor,
  });
  const shares = [];
  for (const request of filed) shares.push((await read(request)).users.map(({ status }) => status));
  expect(shares).toEqual([['overtaken', 'open'], ['open'], ['open']]);
});

test('B.4.5.1.3 the officer who files BTr’s renewals may still evaluate her colleague’s, but not her own', async () => {
  const [filer, other] = [
    colleague('Cora Reyes', 'user-administrator'),
    colleague('Dina Reyes', 'user-administrator'),
  ];
  const evaluate = async (content) =>
    as(filer, api.evaluate, { taskId: await open(await submit(filer, content), 'evaluate'), checks });
  expect(await evaluate(renewal(other))).toMatchObject({ tasks: [] });
  await expect(evaluate(renewal(filer))).rejects.toMatchObject({ problem: { code: 'own-request' } });
  await expect(evaluate(passwordReset(other))).rejects.toMatchObject({ problem: { code: 'same-person' } });
});
