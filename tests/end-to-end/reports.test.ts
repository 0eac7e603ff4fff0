import { afterAll, afterEach, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { bidding, ModelledBank, officersOf } from '../support/modelled-bank';
import { amendment, reissue, replacement, revocation, traders } from '../support/paperwork';
import { eventually, useSharedOffice } from '../support/sandbox';

let office, bank, ana, ben, cora;
useSharedOffice((shared) => (office = shared));
beforeAll(async () => {
  bank = new ModelledBank(office, await officersOf(office));
  const users = traders('Ana', 'Ben', 'Cora').map((user) => ({ ...user, functions: [bidding] }));
  [ana, ben, cora] = await bank.onboard(users);
});
afterEach(async () => expect(await bank.open()).toEqual([]));
afterAll(() => bank.leave());

/** Makes a call that must be accepted, and gives the newest of the requests that are then open. */
async function accepted(call) {
  expect(await bank.step(await call)).toEqual(['done']);
  return (await bank.open()).at(-1);
}
const certificateOf = async ({ userId }) => {
  const { certificate } = await bank.ask(api.getUser, { userId });
  return bank.ask(api.getCertificate, { serial: certificate.serial });
};
const treasurysOwn = {
  kind: 'certificate-revocation',
  submittedBy: null,
  urgent: true,
  tasks: [{ step: 'evaluate' }],
};

test('B.4.3.5 a “lost” form that the signatory rejects leaves BTr a task, and the PA reads that the user stays blocked', async () => {
  await accepted(bank.file(replacement(ana, 'lost'), 'online'));
  const [form] = await bank.open();
  const own = await accepted(bank.reject(form.tasks[0], true));
  expect(own).toMatchObject(treasurysOwn);
  expect(await ana.use(bidding)).toBe('token-blocked');
  await eventually(async () => {
    const { items } = await bank.admin.call(api.listNotifications, { search: form.reference });
    expect(items.map(({ text }) => text)).toContainEqual(expect.stringContaining('stays blocked'));
  });

  await bank.carry(own);
  expect(await certificateOf(ana)).toMatchObject({ status: 'revoked', ground: 'lost' });
  await bank.carryForm({ kind: 'certificate-reissue', userId: ana.userId, ground: 'revoked' });
  expect(await ana.use(bidding)).toBe('granted');
});

test('B.4.3.5 a false alarm lifts the block of a “lost” form for the wrong person, which was withdrawn', async () => {
  const form = await accepted(bank.file(replacement(ben, 'lost'), 'paper'));
  const own = await accepted(bank.withdraw(form));
  expect(own).toMatchObject(treasurysOwn);
  expect(await ben.use(bidding)).toBe('token-blocked');

  await accepted(bank.reject(own.tasks[0], true));
  expect(await ben.use(bidding)).toBe('granted');
});

test('B.4.3.5 a false alarm on one user’s share leaves the other user blocked', async () => {
  const form = await accepted(bank.file(revocation('compromised', ana, ben), 'paper'));
  await accepted(bank.rejectShare(form, ben.userId, true));
  expect([await ana.use(bidding), await ben.use(bidding)]).toEqual(['token-blocked', 'granted']);

  await accepted(bank.reject(form.tasks[0], true));
  expect(await ana.use(bidding)).toBe('granted');
});

test('B.4.3.5 a false alarm on a whole form leaves blocked the user whose share was rejected without one', async () => {
  const form = await accepted(bank.file(revocation('compromised', ana, ben), 'paper'));
  await accepted(bank.rejectShare(form, ben.userId, false));
  const own = await accepted(bank.reject(form.tasks[0], true));
  expect([await ana.use(bidding), await ben.use(bidding)]).toEqual(['granted', 'token-blocked']);

  expect(own).toMatchObject(treasurysOwn);
  await accepted(bank.reject(own.tasks[0], true));
  expect(await ben.use(bidding)).toBe('granted');
});

test('B.4.6.2 a returned “lost” form that BTr’s own revocation has outrun gives way to a reissue on another token', async () => {
  const { tokenSerial } = await certificateOf(ana);
  await accepted(bank.file(replacement(ana, 'lost'), 'online'));
  const [form] = await bank.open();
  await bank.carry(await accepted(bank.return(form.tasks[0])));
  expect((await office.read(form.id)).warnings).toEqual([expect.stringContaining('Withdraw this form')]);

  await accepted(bank.withdraw(form));
  await bank.carryForm(reissue(ana, 'revoked'));
  expect((await certificateOf(ana)).tokenSerial).not.toBe(tokenSerial);
  expect(await ana.use(bidding)).toBe('granted');
});

test('B.4.6.2.1 a token that is lost after its certificate’s revocation is written off, and the reissue goes on another', async () => {
  const { tokenSerial: serial } = await certificateOf(ana);
  await bank.carryForm(revocation('compromised', ana));
  expect(await bank.step(bank.report(ana, 'lost'))).toEqual(['not-eligible']);

  const officer = await office.holder('system-administrator');
  await officer.call(api.writeOffToken, { serial, status: 'lost', note: 'Left in a taxi.' });
  await bank.carryForm(reissue(ana, 'revoked'));
  expect((await certificateOf(ana)).tokenSerial).not.toBe(serial);
  expect(await ana.use(bidding)).toBe('granted');
});

test('B.4.6.2.1 a token that is reported compromised, and then lost, is taken out of use and replaced', async () => {
  const { tokenSerial } = await certificateOf(ben);
  const compromise = await accepted(bank.report(ben, 'compromised', ben));
  await bank.carry(await accepted(bank.report(ben, 'lost')));

  expect((await office.read(compromise.id)).status).toBe('overtaken');
  expect((await bank.ask(api.getToken, { serial: tokenSerial })).status).toBe('lost');
  expect(await ben.use(bidding)).toBe('granted');
});

test('C.5 an approved amendment that takes a function away goes on through the replacement of her lost token', async () => {
  const losing = await bank.carry(
    await accepted(bank.file(amendment(ana, [], [bidding]), 'online')),
    'evaluate',
  );
  await bank.carry(await accepted(bank.report(ana, 'lost')));
  expect(await ana.use(bidding)).toBe('granted');

  expect((await bank.carry(losing)).status).toBe('completed');
  expect(await ana.use(bidding)).toBe('function-not-granted');
});

test('B.4.5.2.3.1 a signatory stops a leaver’s access at once, ahead of her revocation', async () => {
  const form = await accepted(bank.file(revocation('resigned', cora), 'online'));
  expect(await cora.use(bidding)).toBe('granted');
  const stop = await accepted(bank.report(cora, 'resigned', bank.signatory));
  expect(await cora.use(bidding)).toBe('token-blocked');

  await bank.carry(stop);
  expect(await certificateOf(cora)).toMatchObject({ status: 'revoked', ground: 'resigned' });
  expect((await office.settled(form.id)).status).toBe('overtaken');
});

test('of two leavers in one revocation, the second is spared by a withdrawal after the first is revoked', async () => {
  const request = await bank.carryForm(revocation('resigned', ana, ben), 'revoke');
  await accepted(bank.take(request.tasks.find(({ userId }) => userId === ana.userId)));
  await accepted(bank.withdraw(request));

  expect(await office.settled(request.id)).toMatchObject({
    status: 'completed',
    users: [{ status: 'completed' }, { status: 'withdrawn' }],
  });
  expect([await ana.use(bidding), await ben.use(bidding)]).toEqual(['token-revoked', 'granted']);
});
