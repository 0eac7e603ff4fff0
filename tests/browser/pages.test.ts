import { expect, test } from '@jest/globals';
import { useStage } from './support/stage';

// These look at the samples and change none. The stage fails a test in which `inspect` found a fault.
const stage = useStage();

async function inspectPages(tab, pages) {
  for (const [link, heading] of Object.entries(pages)) {
    await tab.go(link);
    await tab.seeHeading(heading);
    await tab.inspect(`${tab.role} ${heading}`);
  }
}

async function inspectDialog(tab, label, within) {
  await tab.hands.press(tab.control('button', new RegExp(`^${label}(:|$)`), within).first());
  await tab.page.getByRole('dialog').waitFor();
  await tab.inspect(`dialog ${label}`);
  await tab.page.keyboard.press('Escape');
  await tab.page.getByRole('dialog').waitFor({ state: 'detached' });
}

async function openRequest(tab, about) {
  await tab.open(`/requests?search=${about}&status=open`);
  await tab.hands.press(tab.row(about).getByRole('link'));
  await tab.card('Waiting now').waitFor();
}

const as = async (role, givenName) => Object.assign(await stage.as(stage.named(givenName)), { role });

test('an inspection finds a control without a name, a page that is too wide, and an id', async () => {
  const tab = await stage.visit();
  await tab.open('/tasks');
  await tab.page.locator('main').evaluate((main) => {
    main.append(document.createElement('input'), crypto.randomUUID());
    main.style.minWidth = '500px';
  });
  await tab.inspect('spoilt');
  const found = tab.faults.splice(0).join('\n');
  for (const fault of [/390: label/, /1366: label/, /390: .* scrolls sideways/, /shows \w{8}-/])
    expect(found).toMatch(fault);
});

test('the workstation’s page and its dialogs meet WCAG 2.2 AA at both widths', async () => {
  const tab = await stage.visit();
  await tab.open('/');
  await tab.seeHeading('Choose who you are');
  await tab.inspect('workstation');
  await tab.fill({ 'Find a person': 'teresa' });
  await inspectDialog(tab, 'Unlock');
  await inspectDialog(tab, 'Reset');
  await tab.press(/^Unlock: /);
  await tab.press('Change its password');
  await tab.inspect('dialog Change its password');
});

test('a participant’s pages and dialogs meet WCAG 2.2 AA at both widths', async () => {
  const tab = await as('admin', 'Ma.');
  await inspectPages(tab, {
    Renewals: 'Renewals',
    'Our details': 'Bangko Parañaque (made up)',
    Notifications: 'Notifications',
    'Report a lost or compromised token': 'Report a lost or compromised token',
    'My account': 'My account',
  });
  await inspectDialog(tab, 'Change application password');
  await inspectDialog(tab, 'Change e-token password');
  await inspectPages(tab, { Users: 'Users' });
  await tab.follow('Andrés Go Macaraeg');
  await tab.see('The account is locked after five failed logins.');
  await tab.inspect('admin User');
  await inspectDialog(tab, 'Reset e-token password');

  await tab.open('/requests/new');
  await tab.see('Not available. Reinstatement is not possible while');
  await tab.inspect('admin New request');
  await tab.go('My tasks');
  await tab.follow(/^Correct: /);
  await inspectDialog(tab, 'Withdraw');
  await tab.follow('Correct and submit again');
  await tab.see('Why it came back');
  await tab.inspect('admin Correction');
  await tab.open('/audit');
  await tab.seeHeading('Page not found');
  await tab.inspect('admin Page not found');
  await tab.page.setViewportSize({ width: 390, height: 844 });
  await tab.openMenu();
  await tab.inspect('admin Menu');
});

test('the pages of a request’s review meet WCAG 2.2 AA at both widths', async () => {
  const tab = await as('signatory', 'Rogelio');
  await openRequest(tab, 'Liwayway');
  for (const label of ['Approve', 'Return for correction']) await inspectDialog(tab, label);

  await tab.become(stage.evaluator);
  await openRequest(tab, 'Zoë');
  await tab.card('Your evaluation').waitFor();
  await tab.inspect('officer Evaluation');
  await inspectDialog(tab, 'Reject');
  await openRequest(tab, 'Sofía');
  await tab.inspect('officer Request');
  await inspectDialog(tab, 'Create password');

  await tab.become(stage.endorser);
  await tab.inspect('officer My tasks');
  await openRequest(tab, 'Bukáng');
  await tab.inspect('officer Onboarding request');
  await inspectDialog(tab, 'Endorse');
  await tab.go('Calendar');
  await inspectDialog(tab, 'Close or extend a day');
});

test('the System Administrator’s counter meets WCAG 2.2 AA at both widths', async () => {
  const tab = await as('officer', 'Fe');
  const dialogs = {
    Rubén: ['Personalise token'],
    Remedios: ['Book pickup'],
    Chloé: ['Hand over', 'Nobody came'],
    Gaspar: ['Revoke'],
    Insurer: ['Put into effect'],
  };
  for (const [about, labels] of Object.entries(dialogs)) {
    await openRequest(tab, about);
    for (const label of labels) await inspectDialog(tab, label);
  }

  await openRequest(tab, 'Chloé');
  await tab.follow('That day’s pickups');
  await tab.control('button', /^Hand over: Chloé/).waitFor();
  await tab.inspect('officer Pickups');
  await inspectPages(tab, { Tokens: 'Tokens' });
  await inspectDialog(tab, 'Take tokens into stock');
  await tab.open('/tokens?status=in-stock');
  await tab.hands.press(tab.row('In stock').getByRole('link').first());
  await tab.card('Custody history').waitFor();
  await tab.inspect('officer Token');
  await inspectDialog(tab, 'Take out of use');
});

test('the dashboard and the registries meet WCAG 2.2 AA at both widths', async () => {
  const tab = await as('officer', 'Amihan');
  await inspectPages(tab, { Renewals: 'Renewals' });
  await tab.follow(/Due, not filed$/);
  await tab.seeHeading('Certificates by renewal state');
  await tab.inspect('officer Renewal list');
  const lists = ['Requests', 'Participants', 'Group profiles', 'Certificates', 'Audit log'];
  await inspectPages(tab, Object.fromEntries(lists.map((name) => [name, name])));
  await tab.open('/audit?type=certificate.revoked');
  await inspectDialog(tab, 'Details');
  expect(await tab.page.title()).toBe('Audit log · NRoSS Access');
});
