import { expect, test } from '@jest/globals';
import { useStage } from './support/stage';

// These look at the samples and change none. The stage fails a test in which `inspect` found a fault.
const stage = useStage();

async function inspectPages(visitor, pages) {
  for (const [link, heading] of Object.entries(pages)) {
    await visitor.go(link);
    await visitor.seeHeading(heading);
    await visitor.inspect(`${visitor.role} ${heading}`);
  }
}

async function inspectDialog(visitor, label, within) {
  await visitor.hands.press(visitor.control('button', new RegExp(`^${label}(:|$)`), within).first());
  await visitor.page.getByRole('dialog').waitFor();
  await visitor.inspect(`dialog ${label}`);
  await visitor.page.keyboard.press('Escape');
  await visitor.page.getByRole('dialog').waitFor({ state: 'detached' });
}

async function openRequest(visitor, about) {
  await visitor.open(`/requests?search=${about}&status=open`);
  await visitor.hands.press(visitor.row(about).getByRole('link'));
  await visitor.card('Waiting now').waitFor();
}

const as = async (role, givenName) => Object.assign(await stage.as(stage.named(givenName)), { role });

test('an inspection finds a control without a name, a page that is too wide, and an id', async () => {
  const visitor = await stage.visit();
  await visitor.open('/tasks');
  await visitor.page.locator('main').evaluate((main) => {
    main.append(document.createElement('input'), crypto.randomUUID());
    main.style.minWidth = '500px';
  });
  await visitor.inspect('spoilt');
  const found = visitor.faults.splice(0).join('\n');
  for (const fault of [/390: label/, /1366: label/, /390: .* scrolls sideways/, /shows \w{8}-/])
    expect(found).toMatch(fault);
});

test('the workstation’s page and its dialogs meet WCAG 2.2 AA at both widths', async () => {
  const visitor = await stage.visit();
  await visitor.open('/');
  await visitor.seeHeading('Choose who you are');
  await visitor.inspect('workstation');
  await visitor.fill({ 'Find a person': 'teresa' });
  await inspectDialog(visitor, 'Unlock');
  await inspectDialog(visitor, 'Reset');
  await visitor.press(/^Unlock: /);
  await visitor.press('Change its password');
  await visitor.inspect('dialog Change its password');
});

test('a participant’s pages and dialogs meet WCAG 2.2 AA at both widths', async () => {
  const visitor = await as('admin', 'Ma.');
  await inspectPages(visitor, {
    Renewals: 'Renewals',
    'Our details': 'Bangko Parañaque (made up)',
    Notifications: 'Notifications',
    'Report a lost or compromised token': 'Report a lost or compromised token',
    'My account': 'My account',
  });
  await inspectDialog(visitor, 'Change application password');
  await inspectDialog(visitor, 'Change e-token password');
  await inspectPages(visitor, { Users: 'Users' });
  await visitor.follow('Andrés Go Macaraeg');
  await visitor.see('The account is locked after five failed logins.');
  await visitor.inspect('admin User');
  await inspectDialog(visitor, 'Reset e-token password');

  await visitor.open('/requests/new');
  await visitor.see('Not available. Reinstatement is not possible while');
  await visitor.inspect('admin New request');
  await visitor.go('My tasks');
  await visitor.follow(/^Correct: /);
  await inspectDialog(visitor, 'Withdraw');
  await visitor.follow('Correct and submit again');
  await visitor.see('Why it came back');
  await visitor.inspect('admin Correction');
  await visitor.open('/audit');
  await visitor.seeHeading('Page not found');
  await visitor.inspect('admin Page not found');
  await visitor.page.setViewportSize({ width: 390, height: 844 });
  await visitor.openMenu();
  await visitor.inspect('admin Menu');
});

test('the pages of a request’s review meet WCAG 2.2 AA at both widths', async () => {
  const visitor = await as('signatory', 'Rogelio');
  await openRequest(visitor, 'Liwayway');
  for (const label of ['Approve', 'Return for correction']) await inspectDialog(visitor, label);

  await visitor.become(stage.evaluator);
  await openRequest(visitor, 'Zoë');
  await visitor.card('Your evaluation').waitFor();
  await visitor.inspect('officer Evaluation');
  await inspectDialog(visitor, 'Reject');
  await openRequest(visitor, 'Sofía');
  await visitor.inspect('officer Request');
  await inspectDialog(visitor, 'Create password');

  await visitor.become(stage.endorser);
  await visitor.inspect('officer My tasks');
  await openRequest(visitor, 'Bukáng');
  await visitor.inspect('officer Onboarding request');
  await inspectDialog(visitor, 'Endorse');
  await visitor.go('Calendar');
  await inspectDialog(visitor, 'Close or extend a day');
});

test('the System Administrator’s counter meets WCAG 2.2 AA at both widths', async () => {
  const visitor = await as('officer', 'Fe');
  const dialogs = {
    Rubén: ['Personalise token'],
    Remedios: ['Book pickup'],
    Chloé: ['Hand over', 'Nobody came'],
    Gaspar: ['Revoke'],
    Insurer: ['Put into effect'],
  };
  for (const [about, labels] of Object.entries(dialogs)) {
    await openRequest(visitor, about);
    for (const label of labels) await inspectDialog(visitor, label);
  }

  await openRequest(visitor, 'Chloé');
  await visitor.follow('That day’s pickups');
  await visitor.control('button', /^Hand over: Chloé/).waitFor();
  await visitor.inspect('officer Pickups');
  await inspectPages(visitor, { Tokens: 'Tokens' });
  await inspectDialog(visitor, 'Take tokens into stock');
  await visitor.open('/tokens?status=in-stock');
  await visitor.hands.press(visitor.row('In stock').getByRole('link').first());
  await visitor.card('Custody history').waitFor();
  await visitor.inspect('officer Token');
  await inspectDialog(visitor, 'Take out of use');
});

test('the dashboard and the registries meet WCAG 2.2 AA at both widths', async () => {
  const visitor = await as('officer', 'Amihan');
  await inspectPages(visitor, { Renewals: 'Renewals' });
  await visitor.follow(/Due, not filed$/);
  await visitor.seeHeading('Certificates by renewal state');
  await visitor.inspect('officer Renewal list');
  const lists = ['Requests', 'Participants', 'Group profiles', 'Certificates', 'Audit log'];
  await inspectPages(visitor, Object.fromEntries(lists.map((name) => [name, name])));
  await visitor.open('/audit?type=certificate.revoked');
  await inspectDialog(visitor, 'Details');
  expect(await visitor.page.title()).toBe('Audit log · NRoSS Access');
});
