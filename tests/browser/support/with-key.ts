import { expect } from '@jest/globals';
import { launchChromium } from './chromium';
import { mouse } from './hands';
import { desktop, watch } from './inspection';
import { Tab } from './tab';

/** Opens a gateway's console in a Chromium that holds this key, as it would a hardware token's. */
export async function visitWithKey(origin, { key, cert }, visit) {
  const [browser, faults] = [await launchChromium(), []];
  try {
    const context = await browser.newContext({
      baseURL: origin,
      viewport: desktop,
      reducedMotion: 'reduce',
      ignoreHTTPSErrors: true,
      clientCertificates: [{ origin, key: Buffer.from(key), cert: Buffer.from(cert) }],
    });
    await watch(context, (fault) => void faults.push(fault));
    const tab = new Tab(await context.newPage(), mouse, faults);
    await tab.open('/');
    await visit(tab);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
}
