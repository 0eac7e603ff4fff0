/** What several journeys share, done as a person would from their task list. */

export async function referenceOn({ page }) {
  const lead = page.locator('h1 + *').filter({ hasText: /[A-Z]+-\d{4}-\d+/ });
  return /[A-Z]+-\d{4}-\d+/.exec(await lead.innerText())[0];
}

export async function openTask(tab, person, reference) {
  await tab.become(person);
  await tab.hands.press(tab.row(reference).getByRole('link').first());
  await tab.card('Waiting now').waitFor();
}

export async function decide(tab, action, confirmation) {
  await tab.press(new RegExp(`^${action}: `));
  await tab.confirm(confirmation);
}

export const approve = (tab) => decide(tab, 'Approve', 'Approve and send to BTr');
export const endorse = (tab) => decide(tab, 'Endorse', 'Endorse');

export async function evaluate(tab) {
  await tab.tick('The information provided is complete and correct');
  await tab.press('Record the evaluation');
  await tab.see('With the Approving Officer');
}

export async function book(tab) {
  await tab.press(/^Book pickup: /);
  // The last day on offer, since today's first time may end while the test runs.
  const days = tab.control('combobox', 'Day');
  await tab.hands.choose(days, await days.evaluate(({ options }) => [...options].at(-1).value));
  await tab.confirm('Book this time');
  await tab.see('Pickup on');
}

/** Gives the token's serial and its password. */
export async function personalise(tab) {
  await tab.press(/^Personalise token: /);
  await tab.press('Personalise the token');
  return tab.writeDown('Token', 'E-token password');
}

export const handOver = (tab) => decide(tab, 'Hand over', 'Record the hand-over');

export async function unlock(tab, serial, password) {
  await tab.findToken(serial);
  await tab.press(/^Unlock: /);
  await tab.fill({ 'E-token password': password });
  await tab.press('Unlock');
}

export async function choosePassword(tab, password, current) {
  await tab.fill({
    ...(current && { 'Current password': current }),
    'New password': password,
    'New password again': password,
  });
  await tab.press('Change password');
}

export async function typeLogin(tab, username, password) {
  await tab.seeHeading('Log in');
  await tab.fill({ Username: username, 'Application password': password });
  await tab.press('Log in');
}

export async function fillUser(tab, number, givenName, familyName, email, clearedOn = '2024-03-15') {
  await tab.fill(
    {
      'Given names': givenName,
      'Family name': familyName,
      'E-mail address': email,
      'Date of security clearance': clearedOn,
    },
    tab.card(`User ${number}`),
  );
}
