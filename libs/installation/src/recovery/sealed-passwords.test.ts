import { expect, test } from '@jest/globals';
import { openSealed, sealFor } from './sealed-passwords';

test('B.3.1 a sealed password is one word, which only its custodian’s secret opens', async () => {
  const sealed = await sealFor('her secret', 'Application password: Bundok-58');
  expect(sealed).toMatch(/^[^\s-]+$/);
  expect(await openSealed('her secret', ` ${sealed}\n`)).toBe('Application password: Bundok-58');
  for (const [secret, text] of [
    ['his secret', sealed],
    ['her secret', sealed.slice(0, -8)],
    ['her secret', 'TEXT'],
  ])
    await expect(openSealed(secret, text)).rejects.toThrow('This secret does not open that text');
});
