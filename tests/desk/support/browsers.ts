import { once } from 'node:events';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { WebSocket } from 'undici';
import { mouse } from '../../browser/support/hands';
import { Tab } from '../../browser/support/tab';
import { softHsm } from '../../support/workbench';

export const passwordDialog = { chromium: '^Unlock Security Device$', firefox: '^Password Required' };

/** What a bank's IT staff do once: trust the root, and load the token's library. */
function prepareStore(bench, folder, root) {
  mkdirSync(bench.path(folder), { recursive: true });
  bench.must(`certutil -d sql:${folder} -N --empty-password`);
  bench.must(`certutil -d sql:${folder} -A -n root -t C,, -i ${root}`);
  bench.must(`modutil -dbdir sql:${folder} -add etoken -libfile ${softHsm} -force`);
}

/** Chromium reads its certificates from the home folder. */
export const prepareHome = (bench, root) => prepareStore(bench, '.pki/nssdb', root);

/** A Chromium to which the gateway is a public site, as it is in service, and one that may call the desk program. */
export async function openChromium(screen, bench, gateway) {
  const forGateway = (setting) => ({ [`${gateway},*`]: { setting } });
  const exceptions = {
    auto_select_certificate: forGateway({ filters: [{}] }),
    loopback_network: forGateway(1),
  };
  const profile = mkdtempSync(bench.path('chromium-'));
  mkdirSync(join(profile, 'Default'));
  const preferences = { credentials_enable_service: false, profile: { content_settings: { exceptions } } };
  writeFileSync(join(profile, 'Default', 'Preferences'), JSON.stringify(preferences));
  const program = screen.start('chromium', [
    `--user-data-dir=${profile}`,
    `--ip-address-space-overrides=127.0.0.1:${new URL(gateway).port}=public`,
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ...['--remote-debugging-port=0', '--password-store=basic', '--no-first-run', '--no-sandbox'],
    ...['--disable-gpu', '--disable-background-networking', '--window-size=1366,860', 'about:blank'],
  ]);
  const browser = await chromium.connectOverCDP((await program.says(/ws:\/\/\S+/))[0]);
  const [context] = browser.contexts();
  context.setDefaultTimeout(60_000);
  const tab = new Tab(context.pages()[0] ?? (await context.waitForEvent('page')), mouse, []);
  return { tab, quit: () => browser.close().then(program.stop) };
}

const firefoxPreferences = {
  'security.default_personal_cert': 'Select Automatically',
  // No answer from the responder must not pass for a good one.
  'security.OCSP.enabled': 1,
  'security.OCSP.require': true,
  // It must call nothing but this machine.
  'network.dns.disabled': true,
};

/** Playwright drives only its own build of Firefox, so this speaks WebDriver BiDi. */
export async function openFirefox(screen, bench, root) {
  prepareStore(bench, 'firefox', root);
  const lines = Object.entries(firefoxPreferences).map(
    (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`,
  );
  bench.write({ 'firefox/user.js': lines.join('\n') });
  const program = screen.start('firefox-esr', [
    '--profile',
    bench.path('firefox'),
    '--no-remote',
    '--remote-debugging-port',
    '0',
    'about:blank',
  ]);
  const socket = new WebSocket(`${(await program.says(/ws:\/\/\S+/))[0]}/session`);
  await once(socket, 'open');

  const waiting = [];
  socket.addEventListener('message', ({ data }) => {
    const answer = JSON.parse(data);
    waiting[answer.id]?.(answer);
  });
  async function command(method, params) {
    const answer = await new Promise((resolve) =>
      socket.send(JSON.stringify({ id: waiting.push(resolve) - 1, method, params })),
    );
    if (answer.error) throw new Error(`${method}: ${answer.message}`);
    return answer.result;
  }
  // The password dialog is left for the keyboard.
  await command('session.new', { capabilities: { alwaysMatch: { unhandledPromptBehavior: 'ignore' } } });
  const [{ context }] = (await command('browsingContext.getTree', {})).contexts;
  const evaluate = async (expression) =>
    (await command('script.evaluate', { expression, target: { context }, awaitPromise: true })).result?.value;
  return {
    open: (url) => command('browsingContext.navigate', { context, url, wait: 'complete' }),
    evaluate,
    text: () => evaluate('document.body.innerText'),
    quit: () => (socket.close(), program.stop()),
  };
}
