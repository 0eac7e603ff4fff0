import { AxeBuilder } from '@axe-core/playwright';
import { join } from 'node:path';

export const desktop = { width: 1366, height: 768 };
export const phone = { width: 390, height: 844 };

const wcag = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
/** An id, JSON, a value that is missing, or one of the API's names for things. */
const rawText =
  /[\da-f]{8}-[\da-f]{4}-[\da-f-]{22}|[{[]"|\[object|\b(undefined|null|NaN|Invalid DateTime)\b|\d{4}-\d\d-\d\d\b(?!-)|\b(holdings|trade|access|session|request)\.[a-z]+\b|\b(participant-admin|both-locked|in-stock)\b/;

/** What is wrong with the page as it stands, at both widths. With SCREENSHOTS set to a folder, it saves both. */
export async function faultsOf(page, name) {
  const faults = [];
  const before = page.viewportSize();
  await page.locator('[data-loading]').first().waitFor({ state: 'detached' });
  const dialog = (await page.getByRole('dialog').count()) > 0;
  for (const size of [before.width === phone.width ? desktop : phone, before]) {
    await page.setViewportSize(size);
    const found = (what) => faults.push(`${name} at ${size.width}: ${what}`);
    // Loading axe takes as long as running it, so a page that has it keeps it.
    const axeSource = (await page.evaluate(() => 'axe' in window)) ? ';' : undefined;
    const { violations } = await new AxeBuilder({ page, axeSource })
      .include(dialog ? '[role=dialog]' : 'html')
      .options({ resultTypes: ['violations'] })
      .withTags(wcag)
      .setLegacyMode()
      .analyze();
    for (const { id, nodes } of violations) found(`${id}: ${nodes[0].html} ${nodes[0].failureSummary}`);
    for (const element of await page.evaluate(scrollingSideways)) found(`${element} scrolls sideways`);
    if (process.env.SCREENSHOTS) {
      const path = join(process.env.SCREENSHOTS, `${name.replace(/\W+/g, '-')}-${size.width}.png`);
      await page.screenshot({ path, fullPage: !dialog });
    }
  }
  const [raw] = rawText.exec(await page.locator('body').innerText()) ?? [];
  return raw ? [...faults, `${name} shows ${raw}`] : faults;
}

function scrollingSideways() {
  const scrolls = (element) =>
    element === document.documentElement || ['auto', 'scroll'].includes(getComputedStyle(element).overflowX);
  return [...document.querySelectorAll('*')]
    .filter((element) => element.scrollWidth > element.clientWidth && scrolls(element))
    .map(({ tagName, className }) => `${tagName} ${className}`);
}

/** Reports every script error, breach of the content security policy, and request that leaves this machine. */
export async function watch(context, report) {
  await context.exposeFunction('reportFault', report);
  await context.addInitScript(() =>
    addEventListener('securitypolicyviolation', ({ violatedDirective, blockedURI, sourceFile }) =>
      window.reportFault(`${violatedDirective} blocked ${blockedURI} in ${sourceFile}`),
    ),
  );
  context.on('weberror', (error) => report(`Script error: ${error.error().stack}`));
  context.on('request', (request) => {
    if (!/^(data:|(blob:)?https?:\/\/127\.0\.0\.1:)/.test(request.url())) report(`Asked ${request.url()}`);
  });
}
