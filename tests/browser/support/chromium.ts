import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** The Chromium that the CHROMIUM setting names, or else the first on the PATH. The headless shell is the lightest. */
export function launchChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'].map((name) =>
      join(folder, name),
    ),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!executablePath) throw new Error('Install Chromium, or give its path in the CHROMIUM setting.');
  // A test's page is gone before V8's optimising compilers have paid for themselves.
  const args = ['--disable-gpu', '--disable-quic', '--js-flags=--max-optimized-bytecode-size=0'];
  return chromium.launch({ executablePath, args });
}
