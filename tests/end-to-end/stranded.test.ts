import { expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { nross } from '../support/nross-process';
import { paperworkOf, refused, revocation, traders } from '../support/paperwork';
import { eventually, onboardBank, useSharedOffice } from '../support/sandbox';

let office;
useSharedOffice((shared) => (office = shared));
const { complete, use } = paperworkOf(() => office);
const stuck = async () => (await nross(['stuck', '--data', office.stage.folder.path]).ended).output;

test('a leaver’s revocation outlasts the only signatory: the admin and BTr are told, and paper takes its place', async () => {
  const bank = await onboardBank(office, traders('Ana'));
  const leaving = revocation('resigned', ...bank.users);
  const request = await office.submit(bank.id, leaving);
  await complete(bank, revocation('resigned', bank.signatory));

  const paperRoute = expect.stringContaining('there is no Signatory. Send BTr a signed paper form');
  for (const seat of [await office.seatOf(bank.admin), await office.holder('user-administrator')])
    await eventually(async () => {
      const { items } = await seat.call(api.listNotifications, { search: request.reference });
      expect(items.map(({ text }) => text)).toContainEqual(paperRoute);
    });
  expect((await office.read(request.id)).warnings).toEqual([paperRoute]);
  expect(await stuck()).toMatch(
    new RegExp(`${request.reference} .* stranded since .*\\n.*there is no Signatory`),
  );
  expect(await refused(office.submit(bank.id, leaving))).toBe('no-approver B.4.5.1.3.1');

  await complete(bank, leaving);
  expect((await office.settled(request.id)).status).toBe('overtaken');
  expect(await stuck()).not.toContain(request.reference);
  expect(await refused(use(bank.users[0]))).toMatch(/^token-revoked/);
});
