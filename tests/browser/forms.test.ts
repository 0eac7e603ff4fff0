import { beforeAll, expect, test } from '@jest/globals';
import { sampleScan } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { DateTime } from 'luxon';
import { enrolment, newSigningRequest, paperworkOf, traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { book, decide, fillUser, openTask, referenceOn } from './support/steps';

const stage = useStage();
const { ask, byLetter, certificatesOf } = paperworkOf(() => stage.office);
const scan = {
  name: 'Pirmadóng form.pdf',
  mimeType: 'application/pdf',
  buffer: Buffer.from(sampleScan().base64, 'base64'),
};

let bank, ana;
beforeAll(async () => {
  bank = await stage.newBank(traders('Ana'), {
    validDays: ({ givenName }) => (givenName === 'Ana' ? 9 : undefined),
  });
  [ana] = bank.users;
});

/** Submits a form, and gives the request as the server has it. */
async function submit(visitor, name, label = 'Submit for approval') {
  await visitor.inspect(`form ${name}`);
  await visitor.press(label);
  await referenceOn(visitor);
  return stage.office.read(visitor.page.url().split('/').at(-1));
}

async function withdraw(visitor) {
  await visitor.press('Withdraw');
  await visitor.fill({ Reason: 'Filed by mistake.' });
  await visitor.confirm('Withdraw the request');
  await visitor.see('Withdrawn');
}

async function start(visitor, kind) {
  await visitor.go('Requests');
  await visitor.follow('New request');
  await visitor.follow(kind);
}

test('each form about a user submits what was chosen, and the request can be withdrawn', async () => {
  const visitor = await stage.as(bank.admin);
  const { userId } = ana;
  const label = `${ana.name} (${ana.username})`;
  const forms = [
    ['Certificate renewal', { tick: [label] }, { userIds: [userId] }],
    ['Application password reset', { pick: [label] }, { userId }],
    [
      'Profile amendment',
      { pick: [label], tick: ['Download statements', 'See holdings'] },
      { userId, add: ['reports.download'], remove: ['holdings.view'] },
    ],
    ['Token replacement', { pick: ['The token is damaged', label] }, { userId, ground: 'damaged' }],
    ['Certificate reissue', { pick: [/both locked$/, label] }, { userId, ground: 'both-locked' }],
    [
      'Certificate revocation',
      { pick: ['The user has left the participant'], tick: [label] },
      { userIds: [userId], ground: 'resigned' },
    ],
  ];
  for (const [kind, { pick = [], tick = [] }, content] of forms) {
    await start(visitor, kind);
    for (const name of pick) await visitor.pick(name);
    for (const name of tick) await visitor.tick(name);
    expect((await submit(visitor, kind)).content).toMatchObject(content);
    await withdraw(visitor);
  }
});

test('B.4.5.1.3.1 a form does not offer a user who does not qualify, and says why', async () => {
  const visitor = await stage.as(bank.admin);
  await start(visitor, 'Certificate renewal');
  const label = `${bank.signatory.name} (${bank.signatory.username})`;
  await visitor.seeBeside(label, 'can renew from 30 days before expiry');
  expect(await visitor.field(label).isDisabled()).toBe(true);
});

test('A.3 the forms about a participant submit, and times are read as Manila’s', async () => {
  const visitor = await stage.as(bank.admin);
  const day = DateTime.now().plus({ days: 5 }).toISODate();
  await start(visitor, 'Continuity (BCP) access');
  await visitor.fill({
    'From (Manila time)': `${day}T09:00`,
    'Until (Manila time)': `${day}T17:00`,
    Reason: 'A drill.',
  });
  const { content } = await submit(visitor, 'Continuity access');
  expect(Date.parse(content.from)).toBe(Date.parse(`${day}T01:00Z`));

  await start(visitor, 'Participant details');
  await visitor.fill({ 'Representatives (optional)': 'Íñigo Roxas\nPaz Luna' });
  await visitor.choose('Change a user’s name, e-mail address or roles', ana.name);
  await visitor.press('Edit this user');
  await visitor.tick('Signatory');
  expect((await submit(visitor, 'Participant details')).changes).toMatchObject([
    { after: 'Paz Luna, Íñigo Roxas' },
    { before: 'User', after: 'Signatory, User' },
  ]);
  await withdraw(visitor);

  for (const kind of ['Suspension', 'Termination']) {
    await start(visitor, kind);
    await visitor.fill({ Reason: 'A pause in our business.' });
    expect((await submit(visitor, kind)).content.reason).toBe('A pause in our business.');
    await withdraw(visitor);
  }
});

test('an empty form is refused beside each of its fields, and hostile text stays text', async () => {
  const visitor = await stage.as(bank.admin);
  const hostile = '<img src=x onerror=reportFault(1)><script>reportFault(2)</script>';
  await start(visitor, 'User enrolment');
  await visitor.press('Submit for approval');
  for (const label of ['Given names', 'Family name', 'E-mail address', 'Date of security clearance'])
    await visitor.seeBeside(label, 'This is required.');
  await visitor.see('4 answers are missing.');
  await visitor.inspect('form User enrolment refused');

  await fillUser(visitor, 1, 'Ciro', 'Paz', 'ciro@bank.example');
  await visitor.fill({ 'Remarks (optional)': hostile });
  await visitor.press('Submit for approval');
  expect(await visitor.read('Remarks')).toBe(hostile);
  await openTask(visitor, bank.signatory, await referenceOn(visitor));
  await visitor.press(/^Reject: /);
  await visitor.fill({ Reason: hostile + 'W'.repeat(200) });
  await visitor.confirm('Reject the request');
  await visitor.see(hostile, visitor.card('Timeline'));
  expect(await visitor.page.locator('main :is(img, script)').count()).toBe(0);
  await visitor.inspect('request with hostile text');
});

test('B.4.5.1.2 a new participant is recorded from paper, with the scan attached', async () => {
  const visitor = await stage.as(stage.evaluator);
  await visitor.go('Participants');
  await visitor.follow('Record a new participant');
  await visitor.fill({ Name: 'Sikát Thrift Bank', 'Short name': 'sik', 'Signed by': 'Its president' });
  await visitor.choose('Investor type', 'Broker');
  await fillUser(visitor, 1, 'Noemí', 'Salas', 'noemi@sikat.example');
  await fillUser(visitor, 2, 'Iván', 'Roces', 'ivan@sikat.example');
  for (const name of [
    /Agreement is signed/,
    /fees are paid/,
    /^The information/,
    /right authority/,
    /status allows/,
  ])
    await visitor.tick(name);
  await visitor.press('Submit');
  await visitor.seeBeside('Scan of the signed form', 'Policy');
  await visitor.field('Scan of the signed form').setInputFiles(scan);
  await visitor.see(`Attached: ${scan.name}`);

  expect(await submit(visitor, 'Participant onboarding', 'Submit')).toMatchObject({ channel: 'paper' });
  await visitor.see('With the Approving Officer');
  expect(await visitor.download(() => visitor.follow(/^Pirmadóng form/))).toEqual(scan.buffer);
});

test('C.2 an officer proposes a group profile with a new function', async () => {
  const visitor = await stage.as(stage.evaluator);
  await visitor.go('Group profiles');
  await visitor.follow('Propose a new group');
  await visitor.press('Add a function to the catalogue');
  await visitor.fill({
    Name: 'Trust entity',
    Code: 'trust',
    'Letter in usernames': 'r',
    'Code of new function 1': 'coupons.view',
    'Name of new function 1': 'See coupon dates',
  });
  await visitor.tick('See coupon dates');
  await visitor.tick('See holdings');
  const { content } = await submit(visitor, 'Group profile', 'Submit');
  expect(content.functions).toEqual(['coupons.view', 'holdings.view']);
});

test('B.4.5.1.2.2 the issuing desk takes a pasted signing request, and refuses a broken one', async () => {
  const { office } = stage;
  const request = await office.carry(await office.submit(bank.id, enrolment(...traders('Bea'))), {
    until: 'issue',
  });
  const visitor = await stage.visit();
  await openTask(visitor, stage.issuer, request.reference);
  await visitor.press(/^Personalise token: /);
  await visitor.pick(/signing request/);
  await visitor.fill({ 'Certificate signing request': 'Not one.' });
  await visitor.press('Issue and download the certificate');
  await visitor.seeBeside('Certificate signing request', '(Policy B.4.5.1.2.2)');
  await visitor.inspect('dialog Signing request');

  await visitor.fill({ 'Certificate signing request': await newSigningRequest() });
  const file = await visitor.download(() => visitor.confirm('Issue and download the certificate'));
  const [{ serial }] = await certificatesOf(request.users[0]);
  expect(String(file)).toContain((await ask(api.getCertificate, { serial })).pem);
});

test('B.4.5.1.2.2 a token that was pulled out half way gets its certificate at the hand-over', async () => {
  const { office } = stage;
  const request = await office.carry(await office.submit(bank.id, enrolment(...traders('Cai'))), {
    until: 'issue',
  });
  const visitor = await stage.visit();
  await visitor.page.route('**/installCertificate', (route) => route.abort(), { times: 1 });
  await openTask(visitor, stage.issuer, request.reference);
  await visitor.press(/^Personalise token: /);
  await visitor.press('Personalise the token');
  await visitor.see('The certificate is issued, but is not on the token yet');
  await visitor.inspect('dialog Not installed');
  await visitor.confirm('Close');

  await book(visitor);
  await visitor.press(/^Hand over: /);
  await visitor.press('Install the certificate');
  const [serial] = await visitor.writeDown('Token');
  expect(await certificatesOf(request.users[0])).toMatchObject([{ tokenSerial: serial }]);
});

test('B.4.4.2 a token is taken into stock, and out of use', async () => {
  const visitor = await stage.as(stage.issuer);
  await visitor.go('Tokens');
  await visitor.press('Take tokens into stock');
  await visitor.fill({ Model: 'Software token', Serials: 'ZZ-0001\nZZ-0002' });
  await visitor.confirm('Take into stock');
  await visitor.fill({ Search: 'ZZ-0002' });
  await visitor.follow('ZZ-0002');
  await visitor.press('Take out of use');
  await visitor.choose('It is', 'Damaged');
  await visitor.fill({ Note: 'Bent in the box.' });
  await visitor.confirm('Take out of use for good');
  await visitor.see('Damaged', visitor.row('Bent in the box.'));
});

test('A.2.2 an Approving Officer closes a day, changes it, and makes it ordinary again', async () => {
  const visitor = await stage.as(stage.endorser);
  const year = DateTime.now().setZone('Asia/Manila').year + 2;
  await visitor.open(`/calendar?year=${year}`);
  await visitor.press('Close or extend a day');
  await visitor.fill({ Date: `${year}-03-02`, Occasion: 'Typhoon Ñora' });
  await visitor.confirm('Save');
  await visitor.see('Closed', visitor.row(`2 March ${year}`));
  await visitor.inspect('officer Calendar');

  await visitor.press(/^Change: /);
  await visitor.tick(/open that day/);
  await visitor.fill({ Closes: '12:00' });
  await visitor.inspect('dialog Change a day');
  await visitor.confirm('Save');
  await visitor.see('08:00 to 12:00', visitor.row('Typhoon Ñora'));
  await visitor.press(/^Remove: /);
  await visitor.inspect('dialog Remove a day');
  await visitor.page.keyboard.press('Escape');
  await decide(visitor, 'Remove', 'Make it an ordinary day');
  await visitor.see(`No day of ${year} differs from the usual week.`);
});

test('C.4 BTr reinstates a suspended participant, with a letter', async () => {
  const suspended = await stage.newBank();
  await stage.office.carry(await byLetter(suspended, 'suspension'));
  const visitor = await stage.visit();
  await visitor.logIn(suspended.admin);
  await visitor.see(`${suspended.name} is suspended. (Policy C.3.1)`);

  await visitor.become(stage.evaluator);
  await visitor.go('Requests');
  await visitor.follow('New request');
  await visitor.choose('For which participant?', suspended.name);
  await visitor.follow('Reinstatement');
  await visitor.fill({ Reason: 'The fees are paid.' });
  await visitor.press('Submit');
  await visitor.seeBeside('Reference of the letter', 'give its reference. (Policy C.4)');
  await visitor.fill({ 'Reference of the letter': 'SSRD-16' });
  await stage.office.carry(await submit(visitor, 'Reinstatement', 'Submit'));
  await visitor.become(suspended.admin);
  await visitor.seeHeading('My tasks');
});
