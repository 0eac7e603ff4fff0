import { readFile } from 'node:fs/promises';
import { eventually } from '../../support/sandbox';
import { faultsOf } from './inspection';

/** A browser tab, worked as a person would: by the words on the page. `within` is a card, a row or a dialog. */
export class Tab {
  constructor(page, hands, faults) {
    Object.assign(this, { page, hands, faults });
  }

  /** An open dialog covers the page. */
  get front() {
    return this.page.locator('[role=dialog], body:not(:has([role=dialog]))').last();
  }

  card(name) {
    return this.page.getByRole('region', { name });
  }

  row(text) {
    return this.page.getByRole('row').filter({ hasText: text });
  }

  control(role, name, within = this.front) {
    return within.getByRole(role, { name, exact: true });
  }

  field(label, within = this.front) {
    return within.getByLabel(label, { exact: true });
  }

  press(name, within) {
    return this.hands.press(this.control('button', name, within));
  }

  follow(name, within) {
    return this.hands.press(this.control('link', name, within));
  }

  tick(name, within) {
    return this.hands.tick(this.control('checkbox', name, within));
  }

  pick(name, within) {
    return this.hands.pick(this.control('radio', name, within));
  }

  async fill(values, within) {
    for (const [label, text] of Object.entries(values))
      await this.hands.type(this.field(label, within), text);
  }

  async choose(label, text) {
    const list = this.control('combobox', label);
    // Not by position: the list may refresh, with a bank that another test has just onboarded.
    const value = await list.locator('option', { hasText: text }).evaluate((option) => option.value);
    await this.hands.choose(list, value);
  }

  see(text, within = this.front) {
    return within.getByText(text).filter({ visible: true }).first().waitFor();
  }

  seeHeading(name) {
    return this.page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
  }

  /** The message must be tied to the field, as a screen reader needs it. */
  seeBeside(label, message, within) {
    return eventually(async () => {
      const description = await this.field(label, within).evaluate((input) =>
        input.ariaDescribedByElements?.map(({ textContent }) => textContent).join(' '),
      );
      if (!description?.includes(message)) throw new Error(`Beside “${label}” is: ${description}`);
    }, 10);
  }

  /** The value beside a label. */
  read(label, within = this.front) {
    return within.locator(`dt:text-is("${label}") + dd`).innerText();
  }

  /** Presses a dialog's button, and waits for the dialog to go. */
  async confirm(name) {
    await this.press(name, this.page.getByRole('dialog'));
    await this.page.getByRole('dialog').waitFor({ state: 'detached' });
  }

  /** Reads the passwords that are shown once, and dismisses them. */
  async writeDown(...labels) {
    await this.see('This is shown only once.');
    const values = await Promise.all(labels.map((label) => this.read(label)));
    await this.confirm('I have written it down');
    return values;
  }

  async download(start) {
    const [file] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return readFile(await file.path());
  }

  async openMenu() {
    await this.page.locator('nav').waitFor({ state: 'attached' });
    if (await this.control('button', 'Menu').isVisible()) await this.press('Menu');
  }

  async go(label) {
    await this.openMenu();
    await this.follow(new RegExp(`^${label}( \\d+)?$`), this.page.getByRole('navigation'));
  }

  async open(path) {
    await this.page.goto(path);
    await this.page.getByRole('heading', { level: 1 }).waitFor();
  }

  async findToken(text) {
    await this.open('/workstation/');
    await this.fill({ 'Find a person': text });
  }

  /** Logs in at the workstation's page, with the passwords on file. */
  async logIn({ username, name }) {
    await this.findToken(username);
    await this.press(`Log in as ${name}`);
    await this.page.waitForURL(({ pathname }) => !pathname.startsWith('/workstation'));
  }

  async become(person) {
    await this.logIn(person);
    await this.page.waitForURL(({ pathname }) => pathname !== '/');
  }

  /** Faults fail the test when it ends, so that one run finds them all. */
  async inspect(name) {
    this.faults.push(...(await faultsOf(this.page, name)));
  }
}
