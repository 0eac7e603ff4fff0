import { beforeAll, expect, test } from '@jest/globals';
import { sampleScan } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { DateTime } from 'luxon';
import { enrolment, newSigningRequest, paperworkOf, traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { book, decide, fillUser, handOver, openTask, referenceOn } from './support/steps';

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
async function submit(tab, name, label = 'Submit for approval') {
  await tab.inspect(`form ${name}`);
  await tab.press(label);
  await referenceOn(tab);
  return stage.office.read(tab.page.url().split('/').at(-1));
}

async function withdraw(tab) {
  await tab.press('Withdraw');
  await tab.fill({ Reason: 'Filed by mistake.' });
  await tab.confirm('Withdraw the request');
  await tab.see('Withdrawn');
}

async function start(tab, kind) {
  await tab.go('Requests');
  await tab.follow('New request');
  await tab.follow(kind);
}

test('each form about a user submits what was chosen, and the request can be withdrawn', async () => {
  const tab = await stage.as(bank.admin);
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
    await start(tab, kind);
    for (const name of pick) await tab.pick(name);
    for (const name of tick) await tab.tick(name);
    expect((await submit(tab, kind)).content).toMatchObject(content);
    await withdraw(tab);
  }
});

test('B.4.5.1.3.1 a form does not offer a user who does not qualify, and says why', async () => {
  const tab = await stage.as(bank.admin);
  await start(tab, 'Certificate renewal');
  const label = `${bank.signatory.name} (${bank.signatory.username})`;
  await tab.seeBeside(label, 'can renew from 30 days before expiry');
  expect(await tab.field(label).isDisabled()).toBe(true);
});

test('A.3 the forms about a participant submit, and times are read as Manila’s', async () => {
  const tab = await stage.as(bank.admin);
  const day = DateTime.now().plus({ days: 5 }).toISODate();
  await start(tab, 'Continuity (BCP) access');
  await tab.fill({
    'From (Manila time)': `${day}T09:00`,
    'Until (Manila time)': `${day}T17:00`,
    Reason: 'A drill.',
  });
  const { content } = await submit(tab, 'Continuity access');
  expect(Date.parse(content.from)).toBe(Date.parse(`${day}T01:00Z`));

  await start(tab, 'Participant details');
  await tab.fill({ 'Representatives (optional)': 'Íñigo Roxas\nPaz Luna' });
  await tab.choose('Change a user’s name, e-mail address or roles', ana.name);
  await tab.press('Edit this user');
  await tab.tick('Signatory');
  expect((await submit(tab, 'Participant details')).changes).toMatchObject([
    { after: 'Paz Luna, Íñigo Roxas' },
    { before: 'User', after: 'Signatory, User' },
  ]);
  await withdraw(tab);

  for (const kind of ['Suspension', 'Termination']) {
    await start(tab, kind);
    await tab.fill({ Reason: 'A pause in our business.' });
    expect((await submit(tab, kind)).content.reason).toBe('A pause in our business.');
    await withdraw(tab);
  }
});

test('an empty form is refused beside each of its fields, and hostile text stays text', async () => {
  const tab = await stage.as(bank.admin);
  const hostile = '<img src=x onerror=reportFault(1)><script>reportFault(2)</script>';
  await start(tab, 'User enrolment');
  await tab.press('Submit for approval');
  for (const label of ['Given names', 'Family name', 'E-mail address', 'Date of security clearance'])
    await tab.seeBeside(label, 'This is required.');
  await tab.see('4 answers are missing.');
  await tab.inspect('form User enrolment refused');

  await fillUser(tab, 1, 'Ciro', 'Paz', 'ciro@bank.example');
  await tab.fill({ 'Remarks (optional)': hostile });
  await tab.press('Submit for approval');
  expect(await tab.read('Remarks')).toBe(hostile);
  await openTask(tab, bank.signatory, await referenceOn(tab));
  await tab.press(/^Reject: /);
  await tab.fill({ Reason: hostile + 'W'.repeat(200) });
  await tab.confirm('Reject the request');
  await tab.see(hostile, tab.card('Timeline'));
  expect(await tab.page.locator('main :is(img, script)').count()).toBe(0);
  await tab.inspect('request with hostile text');
});

test('B.4.5.1.2 a new participant is recorded from paper, with the scan attached', async () => {
  const tab = await stage.as(stage.evaluator);
  await tab.go('Participants');
  await tab.follow('Record a new participant');
  await tab.fill({ Name: 'Sikát Thrift Bank', 'Short name': 'sik', 'Signed by': 'Its president' });
  await tab.choose('Investor type', 'Broker');
  await fillUser(tab, 1, 'Noemí', 'Salas', 'noemi@sikat.example');
  await fillUser(tab, 2, 'Iván', 'Roces', 'ivan@sikat.example');
  for (const name of [
    /Agreement is signed/,
    /fees are paid/,
    /^The information/,
    /right authority/,
    /status allows/,
  ])
    await tab.tick(name);
  await tab.press('Submit');
  await tab.seeBeside('Scan of the signed form', 'Policy');
  await tab.field('Scan of the signed form').setInputFiles(scan);
  await tab.see(`Attached: ${scan.name}`);

  expect(await submit(tab, 'Participant onboarding', 'Submit')).toMatchObject({ channel: 'paper' });
  await tab.see('With the Approving Officer');
  expect(await tab.download(() => tab.follow(/^Pirmadóng form/))).toEqual(scan.buffer);
});

test('C.2 an officer proposes a group profile with a new function', async () => {
  const tab = await stage.as(stage.evaluator);
  await tab.go('Group profiles');
  await tab.follow('Propose a new group');
  await tab.press('Add a function to the catalogue');
  await tab.fill({
    Name: 'Trust entity',
    Code: 'trust',
    'Letter in usernames': 'r',
    'Code of new function 1': 'coupons.view',
    'Name of new function 1': 'See coupon dates',
  });
  await tab.tick('See coupon dates');
  await tab.tick('See holdings');
  const { content } = await submit(tab, 'Group profile', 'Submit');
  expect(content.functions).toEqual(['coupons.view', 'holdings.view']);
});

test('B.4.5.1.2.2 the issuing desk takes a pasted signing request, and refuses a broken one', async () => {
  const { office } = stage;
  const request = await office.carry(await office.submit(bank.id, enrolment(...traders('Bea'))), {
    until: 'issue',
  });
  const tab = await stage.visit();
  await openTask(tab, stage.issuer, request.reference);
  await tab.press(/^Personalise token: /);
  await tab.pick(/signing request/);
  await tab.fill({ 'Certificate signing request': 'Not one.' });
  await tab.press('Issue and download the certificate');
  await tab.seeBeside('Certificate signing request', '(Policy B.4.5.1.2.2)');
  await tab.inspect('dialog Signing request');

  await tab.fill({ 'Certificate signing request': await newSigningRequest() });
  const file = await tab.download(() => tab.confirm('Issue and download the certificate'));
  const [{ serial }] = await certificatesOf(request.users[0]);
  expect(String(file)).toContain((await ask(api.getCertificate, { serial })).pem);

  // Had that answer been lost, the file could be had again.
  await tab.open(`/certificates?search=${serial}`);
  expect(await tab.download(() => tab.press(`Download: certificate ${serial}`))).toEqual(file);
  await tab.inspect('officer Certificates to download');
});

test('B.4.5.1.2.2 a token that was pulled out half way gets its certificate at the hand-over', async () => {
  const { office } = stage;
  const request = await office.carry(await office.submit(bank.id, enrolment(...traders('Cai'))), {
    until: 'issue',
  });
  const tab = await stage.visit();
  await tab.page.route('**/installCertificate', (route) => route.abort(), { times: 1 });
  await openTask(tab, stage.issuer, request.reference);
  await tab.press(/^Personalise token: /);
  await tab.press('Personalise the token');
  await tab.see('The certificate is issued, but is not on the token yet');
  await tab.inspect('dialog Not installed');
  await tab.confirm('Close');

  await book(tab);
  await tab.press(/^Hand over: /);
  await tab.press('Install the certificate');
  const [serial] = await tab.writeDown('Token');
  expect(await certificatesOf(request.users[0])).toMatchObject([{ tokenSerial: serial }]);
});

/** Starts to personalise a new user's token. The calls to `address` have their effect, but their answers are lost. */
async function personaliseLosing(
  name,
  address,
  times,
  lose = (route) => route.fetch().then(() => route.abort()),
) {
  const { office } = stage;
  const request = await office.carry(await office.submit(bank.id, enrolment(...traders(name))), {
    until: 'issue',
  });
  const tab = await stage.visit();
  await tab.page.route(address, lose, { times });
  await openTask(tab, stage.issuer, request.reference);
  await tab.press(/^Personalise token: /);
  await tab.press('Personalise the token');
  return { tab, request };
}

/** The user has one certificate, and the password on the screen opens its token. */
async function expectReady(tab, { users }) {
  const [serial, password] = await tab.writeDown('Token', 'E-token password');
  expect(await certificatesOf(users[0])).toMatchObject([{ tokenSerial: serial }]);
  await expect(stage.office.tokens.unlock(serial, password)).rejects.toMatchObject({
    code: 'password-change-required',
  });
}

async function expectNoHandOver(tab) {
  await book(tab);
  await tab.press(/^Hand over: /);
  await tab.press('Record the hand-over');
  await tab.see('is not ready to be handed over');
  await tab.inspect('dialog Not ready');
  await tab.confirm('Close');
}

test('B.4.5.1.2.2 the desk asks again for an issue whose answer is lost', async () => {
  const { tab, request } = await personaliseLosing('Dalisay', '**/issue', 1);
  await expectReady(tab, request);
});

test.each([
  ['the issue', 'Emil', '**/issue', 2, 'may have been issued', 'Install the certificate'],
  ['the installing', 'Fe', '**/installCertificate', 1, 'is issued, but', 'Show the passwords'],
])(
  'B.4.5.1.2.3 with no answer to %s, the token is not handed over until the desk has taken it up again',
  async (_, name, address, times, notice, remedy) => {
    const { tab, request } = await personaliseLosing(name, address, times);
    await tab.see(notice);
    await tab.page.reload();
    await expectNoHandOver(tab);
    await tab.inspect('officer Token not ready');

    // Passwords that were on the screen and not written down are not lost either.
    await tab.press(remedy);
    await tab.see('This is shown only once.');
    await tab.page.reload();
    await tab.press('Show the passwords');
    await expectReady(tab, request);
    await handOver(tab);
    await tab.see('Hand-over receipt');
  },
);

test('B.4.5.1.2.2 passwords that the workstation has forgotten are vouched for by whoever sealed them', async () => {
  const { tab } = await personaliseLosing('Gabo', '**/finish', 1, (route) => route.abort());
  await tab.see('This is shown only once.');
  const serial = await tab.read('Token');
  await tab.press('I have written it down');
  await tab.confirm('Close, and record it later');
  await tab.page.request.post('/workstation/api/forgetPasswords', { data: { serial } });

  await tab.press('Show the passwords');
  await tab.press('I have both passwords, sealed');
  await book(tab);
  await handOver(tab);
  await tab.see('Hand-over receipt');
});

test('B.4.4.2 a token is taken into stock, and out of use', async () => {
  const tab = await stage.as(stage.issuer);
  await tab.go('Tokens');
  await tab.press('Take tokens into stock');
  await tab.fill({ Model: 'Software token', Serials: 'ZZ-0001\nZZ-0002' });
  await tab.confirm('Take into stock');
  await tab.fill({ Search: 'ZZ-0002' });
  await tab.follow('ZZ-0002');
  await tab.press('Take out of use');
  await tab.choose('It is', 'Damaged');
  await tab.fill({ Note: 'Bent in the box.' });
  await tab.confirm('Take out of use for good');
  await tab.see('Damaged', tab.row('Bent in the box.'));
});

test('A.2.2 an Approving Officer closes a day, changes it, and makes it ordinary again', async () => {
  const tab = await stage.as(stage.endorser);
  const year = DateTime.now().setZone('Asia/Manila').year + 2;
  await tab.open(`/calendar?year=${year}`);
  await tab.press('Close or extend a day');
  await tab.fill({ Date: `${year}-03-02`, Occasion: 'Typhoon Ñora' });
  await tab.confirm('Save');
  await tab.see('Closed', tab.row(`2 March ${year}`));
  await tab.inspect('officer Calendar');

  await tab.press(/^Change: /);
  await tab.tick(/open that day/);
  await tab.fill({ Closes: '12:00' });
  await tab.press('Save');
  await tab.see(`2 Mar ${year} is closed already: Typhoon Ñora. This replaces that.`);
  await tab.inspect('dialog Change a day');
  await tab.confirm('Save even so');
  await tab.see('08:00 to 12:00', tab.row('Typhoon Ñora'));
  await tab.press(/^Remove: /);
  await tab.inspect('dialog Remove a day');
  await tab.page.keyboard.press('Escape');
  await decide(tab, 'Remove', 'Make it an ordinary day');
  await tab.see(`No day of ${year} differs from the usual week.`);
});

test('C.4 BTr reinstates a suspended participant, with a letter', async () => {
  const suspended = await stage.newBank();
  await stage.office.carry(await byLetter(suspended, 'suspension'));
  const tab = await stage.visit();
  await tab.logIn(suspended.admin);
  await tab.see(`${suspended.name} is suspended. (Policy C.3.1)`);

  await tab.become(stage.evaluator);
  await tab.go('Requests');
  await tab.follow('New request');
  await tab.choose('For which participant?', suspended.name);
  await tab.follow('Reinstatement');
  await tab.fill({ Reason: 'The fees are paid.' });
  await tab.press('Submit');
  await tab.seeBeside('Reference of the letter', 'give its reference. (Policy C.4)');
  await tab.fill({ 'Reference of the letter': 'SSRD-16' });
  await stage.office.carry(await submit(tab, 'Reinstatement', 'Submit'));
  await tab.become(suspended.admin);
  await tab.seeHeading('My tasks');
});
