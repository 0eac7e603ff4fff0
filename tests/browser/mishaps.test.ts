import { beforeAll, expect, test } from '@jest/globals';
import { madeUp } from '@nross/sandbox';
import { DateTime } from 'luxon';
import { enrolment, paperworkOf, reason, refused, renewal, traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { book, referenceOn } from './support/steps';

const stage = useStage();
const { use, userOf, withdraw } = paperworkOf(() => stage.office);

let bank, ana, ben;
beforeAll(async () => {
  bank = await stage.newBank(traders('Ana', 'Ben'), { validDays: 9 });
  [ana, ben] = bank.users;
});

const shownOn = async (tab) => (await referenceOn(tab), stage.office.read(tab.page.url().split('/').at(-1)));

test('a form shows what is open for a user, and one share is withdrawn and another rejected', async () => {
  const request = await stage.office.submit(bank.id, renewal(ana, ben, bank.admin));
  const label = `${ana.name} (${ana.username})`;
  const tab = await stage.as(bank.admin);
  await tab.open('/requests/new/certificate-renewal');
  await tab.seeBeside(label, `${request.reference} is already open`);
  await tab.open('/requests/new/token-replacement');
  await tab.pick('The token is damaged');
  await tab.seeBeside(label, `This takes the place of ${request.reference}`);

  await tab.open(`/requests/${request.id}`);
  await tab.press(`Take out: ${ana.name}`);
  await tab.fill({ Reason: 'She is on leave.' });
  await tab.confirm(`Withdraw it for ${ana.name}`);
  await tab.see('Withdrawn', tab.row(ana.username));

  await tab.become(stage.evaluator);
  await tab.open(`/requests/${request.id}`);
  await tab.press(`Turn down: ${ben.name}`);
  await tab.fill({ Reason: 'His clearance has lapsed.' });
  await tab.confirm(`Reject it for ${ben.name}`);
  await tab.see('Rejected', tab.row(ben.username));
  await tab.see('Withdrawn', tab.card('Before and after'));
  await tab.inspect('request Shares');
  const { users } = await stage.office.read(request.id);
  expect(users.map(({ status }) => status)).toEqual(['withdrawn', 'rejected', 'open']);
  await withdraw(request);
});

test('B.4.5.2.3.1 a signatory stops a leaver from her page, and BTr calls it a false alarm', async () => {
  await use(ana);
  const tab = await stage.as(bank.signatory);
  await tab.open(`/users/${ana.userId}`);
  await tab.follow('Stop a leaver’s access');
  await tab.seeHeading('Stop a leaver’s access');
  await tab.press('Block the e-token now');
  const { id, content } = await shownOn(tab);
  expect(content).toMatchObject({ userIds: [ana.userId], ground: 'resigned' });
  expect(await refused(use(ana))).toMatch(/^token-blocked/);

  await tab.become(stage.evaluator);
  await tab.open(`/requests/${id}`);
  await tab.press(`Reject: ${ana.name}`);
  await tab.fill({ Reason: 'It was her cousin who left.' });
  await tab.tick(/^It was a false alarm/);
  await tab.confirm('Reject the request');
  await stage.office.dismiss(ana.username);
  await use(ana);
});

test('C.1.1 the evaluator confirms a namesake as one person, and an Approving Officer takes that back', async () => {
  const again = { ...madeUp('Luz//Mercado', ['signatory']), email: 'again@sandbox.example' };
  const request = await stage.office.submit(bank.id, enrolment(again));
  await stage.office.carry(request, { until: 'evaluate' });
  const tab = await stage.as(stage.evaluator);
  await tab.open(`/requests/${request.id}`);
  await tab.see(`may be enrolled already, as ${bank.admin.username}`);
  await tab.inspect('request Namesake');
  await tab.press(`Confirm Luz Mercado as ${bank.admin.username}`);
  await tab.confirm('Confirm as one person');
  await tab.see('The two count as one.');

  await tab.become(stage.endorser);
  await tab.open(`/users/${bank.admin.userId}`);
  await tab.press('Not the same person');
  await tab.fill({ Reason: 'They are cousins.' });
  await tab.confirm('Separate this account');
  expect((await userOf(bank.admin)).otherAccounts).toBeUndefined();
  await withdraw(request);
});

test('A.2.2 a user is shown the appointment of his renewal, and so is an officer who would close that day', async () => {
  const request = await stage.office.record(bank.id, renewal(ben));
  await stage.office.carry(request, { until: 'book-pickup' });
  const tab = await stage.as(bank.admin);
  await tab.open(`/requests/${request.id}`);
  await book(tab);
  const [{ step, appointment }] = (await stage.office.settled(request.id)).tasks;
  const day = DateTime.fromISO(appointment, { zone: 'Asia/Manila' });
  expect(step).toBe('issue');

  await stage.office.seatOf(ben);
  await tab.become(ben);
  await tab.see(day.toFormat('HH:mm'), tab.card('Your appointment at BTr'));
  await tab.see('the present e-token', tab.card('Your appointment at BTr'));

  // The day is not closed after all, since other tests book on it.
  await tab.become(stage.endorser);
  await tab.open('/calendar');
  await tab.press('Close or extend a day');
  await tab.fill({ Date: day.toISODate(), Occasion: 'Typhoon Ñora' });
  await tab.press('Save');
  await tab.see(`${day.toFormat('HH:mm')}: ${ben.name}, ${bank.name}`);
  await tab.see('Save even so');
  await tab.inspect('dialog Close a day with pickups');
});

test('B.4.5.1.3.1 a form that a stranger signed is not endorsed from the list, where its warning is unseen', async () => {
  const request = await stage.office.record(bank.id, renewal(ana), 'Juan dela Cruz');
  const tab = await stage.as(stage.endorser);
  await tab.open(`/tasks?search=${request.reference}`);
  await tab.tick(`Select ${request.reference}`);
  await tab.press('Endorse 1 request');
  await tab.see(/was not endorsed\. .*Juan dela Cruz, who is not a present signatory/);
  expect((await stage.office.read(request.id)).tasks).toMatchObject([{ step: 'endorse' }]);

  await withdraw(request);
  await tab.open(`/requests/${request.id}`);
  expect(await tab.read('Signed by')).toBe('Juan dela Cruz (not a listed signatory)');
});

test('C.2 a new investor type is asked for on the form of details', async () => {
  const tab = await stage.as(bank.admin);
  await tab.open('/requests/new/participant-details');
  await tab.choose('Investor type', 'Broker');
  await tab.press('Submit for approval');
  const request = await shownOn(tab);
  expect(request.changes[0]).toMatchObject({ field: 'Investor type', before: 'Dealer', after: 'Broker' });
  await withdraw(request);
});

test('A.3 an officer asks for continuity access for all participants', async () => {
  const day = DateTime.now().plus({ days: 5 }).toISODate();
  const tab = await stage.as(stage.issuer);
  await tab.open('/requests/new');
  await tab.follow('open the continuity site for all participants');
  await tab.fill({
    'From (Manila time)': `${day}T09:00`,
    'Until (Manila time)': `${day}T17:00`,
    Reason: reason,
  });
  await tab.press('Submit');
  expect(await shownOn(tab)).toMatchObject({ about: 'All participants', urgent: true });
  await tab.press('Withdraw');
  await tab.fill({ Reason: 'The storm has turned.' });
  await tab.confirm('Withdraw the request');
});
