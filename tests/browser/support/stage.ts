import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { onboardBank, useSharedOffice } from '../../support/sandbox';
import { launchChromium } from './chromium';
import { keyboard, mouse } from './hands';
import { desktop, phone, watch } from './inspection';
import { Tab } from './tab';

const modes = {
  desktop: [desktop, mouse],
  phone: [phone, mouse],
  keyboard: [desktop, keyboard],
  'phone-keyboard': [phone, keyboard],
};

/** The sandbox and a Chromium. A test that changes anything does so at a bank of its own. */
export function useStage() {
  let browser;
  const faults = [];
  const stage = {
    async visit(mode = 'desktop', options = {}) {
      const [viewport, hands] = modes[mode];
      const context = await browser.newContext({
        baseURL: stage.endpoints.console,
        viewport,
        locale: 'en-US',
        timezoneId: 'America/Los_Angeles',
        reducedMotion: 'reduce',
        ...options,
      });
      context.setDefaultTimeout(Number(process.env.BROWSER_PATIENCE ?? 30) * 1000);
      await watch(context, (fault) => void faults.push(fault));
      return new Tab(await context.newPage(), hands, faults);
    },

    /** BROWSER_MODE runs every journey in one mode. */
    journey: (mode) => stage.visit(process.env.BROWSER_MODE ?? mode),

    async as(person, mode) {
      const tab = await stage.visit(mode);
      await tab.become(person);
      return tab;
    },

    /** One of the samples' people. */
    named: (givenName) => stage.people.find(({ name }) => name.startsWith(`${givenName} `)),

    /** Its people have replaced their initial passwords. */
    async newBank(users, course) {
      const bank = await onboardBank(stage.office, users, course);
      await Promise.all([bank.admin, bank.signatory].map((person) => stage.office.seatOf(person)));
      return { ...bank, name: `Bangko Parañaque ${bank.shortName}` };
    },
  };

  useSharedOffice((office) => (stage.office = office));
  beforeAll(async () => {
    browser = await launchChromium();
    stage.endpoints = await stage.office.stage.folder.readEndpoints();
    stage.people = await stage.office.people.all();
    const [evaluator, endorser, issuer, auditor] = ['Benigno', 'Dante', 'Fe', 'Gloria'].map(stage.named);
    Object.assign(stage, { evaluator, endorser, issuer, auditor });
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());
  return stage;
}
