/** What several journeys share, done as a person would from their task list. */

export async function referenceOn({ page }) {
  const lead = page.locator('h1 + *').filter({ hasText: /[A-Z]+-\d{4}-\d+/ });
  return /[A-Z]+-\d{4}-\d+/.exec(await lead.innerText())[0];
}

export async function openTask(visitor, person, reference) {
  await visitor.become(person);
  await visitor.hands.press(visitor.row(reference).getByRole('link').first());
  await visitor.card('Waiting now').waitFor();
}

export async function decide(visitor, action, confirmation) {
  await visitor.press(new RegExp(`^${action}: `));
  await visitor.confirm(confirmation);
}

export const approve = (visitor) => decide(visitor, 'Approve', 'Approve and send to BTr');
export const endorse = (visitor) => decide(visitor, 'Endorse', 'Endorse');

export async function evaluate(visitor) {
  await visitor.tick('The information provided is complete and correct');
  await visitor.press('Record the evaluation');
  await visitor.see('With the Approving Officer');
}

export async function book(visitor) {
  await visitor.press(/^Book pickup: /);
  // The last day on offer, since today's first time may end while the test runs.
  const days = visitor.control('combobox', 'Day');
  await visitor.hands.choose(days, await days.evaluate(({ options }) => [...options].at(-1).value));
  await visitor.confirm('Book this time');
  await visitor.see('Pickup on');
}

/** Gives the token's serial and its password. */
export async function personalise(visitor) {
  await visitor.press(/^Personalise token: /);
  await visitor.press('Personalise the token');
  return visitor.writeDown('Token', 'E-token password');
}

export const handOver = (visitor) => decide(visitor, 'Hand over', 'Record the hand-over');

export async function unlock(visitor, serial, password) {
  await visitor.findToken(serial);
  await visitor.press(/^Unlock: /);
  await visitor.fill({ 'E-token password': password });
  await visitor.press('Unlock');
}

export async function choosePassword(visitor, password, current) {
  await visitor.fill({
    ...(current && { 'Current password': current }),
    'New password': password,
    'New password again': password,
  });
  await visitor.press('Change password');
}

export async function typeLogin(visitor, username, password) {
  await visitor.seeHeading('Log in');
  await visitor.fill({ Username: username, 'Application password': password });
  await visitor.press('Log in');
}

export async function fillUser(visitor, number, givenName, familyName, email, clearedOn = '2024-03-15') {
  await visitor.fill(
    {
      'Given names': givenName,
      'Family name': familyName,
      'E-mail address': email,
      'Date of security clearance': clearedOn,
    },
    visitor.card(`User ${number}`),
  );
}
