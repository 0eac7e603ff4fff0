import { afterEach, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { readSettings, startSetup, startWorkstation } from '@nross/workstation';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { pino } from 'pino';
import { traders } from '../support/paperwork';
import { useStage } from './support/stage';
import { Tab } from './support/tab';

const stage = useStage();
const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const basics = { port: 23_310, pageFolder: inProject('dist/workstation'), log: pino({ enabled: false }) };
const [desk, registry] = ['http://127.0.0.1:23310', 'http://127.0.0.1:23311'];

const endings = [];
afterEach(async () => {
  for (const end of endings.splice(0)) await end();
});

async function startDesk(more) {
  const {
    tokens,
    stage: { gateway },
  } = stage.office;
  const running = await startWorkstation({
    ...basics,
    gateway,
    tokens,
    allowRepeatedLetters: false,
    ...more,
  });
  endings.push(() => running.stop());
}

test('B.4.3.6.1 the first start asks for the gateway, has its root confirmed, and then checks the desk', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'nross-profile-'));
  const file = join(folder, 'settings.json');
  const onSaved = async () => {
    await first.stop();
    const { saved } = await readSettings(file);
    await startDesk({
      gateway: { url: saved.gateway, ca: saved.root },
      setup: { file, saved, needsLibrary: true },
    });
  };
  const first = await startSetup({ ...basics, setup: { file, needsLibrary: true, onSaved } });
  endings.push(
    () => first.stop(),
    () => rmSync(folder, { recursive: true }),
  );

  const tab = await stage.visit('desktop', { baseURL: desk });
  await tab.open('/');
  await tab.fill({ 'The gateway’s address': '127.0.0.1:23311' });
  await tab.press('Go on');
  await tab.seeBeside('The gateway’s address', 'nothing listens');
  await tab.inspect('desk address');
  await tab.fill({ 'The gateway’s address': stage.endpoints.gateway });
  await tab.press('Go on');
  const shown = await tab.page.locator('.fingerprint').innerText();
  expect(shown.replaceAll('\n', '')).toBe(new X509Certificate(stage.office.stage.gateway.ca).fingerprint256);

  await tab.choose('Your token’s vendor', 'SoftHSM2');
  await tab.fill({ 'Sites that may ask for a signature (optional)': 'https://registry.example' });
  await tab.press('Save');
  await tab.see('Compare the fingerprint with the one in your kit.');
  await tab.inspect('desk settings');
  await tab.tick('Every character matches the fingerprint on my kit’s receipt');
  await tab.press('Save');
  for (const title of ['The root certificate', 'The gateway', 'The e-token'])
    await tab.see('In order', tab.card(title));
  await tab.inspect('desk check');
  expect((await readSettings(file)).saved.signsFor).toEqual(['https://registry.example']);
});

test('B.4.2 a registry page with the docs’ lines gets a signature that verifies, a refusal, and a time-out', async () => {
  const [, lines] = /```js\n([^]*?)```/.exec(readFileSync(inProject('docs/desk.md'), 'utf8'));
  const site = createServer((_, answer) =>
    answer.setHeader('content-type', 'text/html').end(`<h1>Registry</h1><script>${lines}</script>`),
  );
  await once(site.listen(23_311, '127.0.0.1'), 'listening');
  endings.push(() => site.close());
  await startDesk({ signsFor: [registry] });
  const [trader] = (await stage.newBank(traders('Niño'))).users;
  const seat = await stage.office.seatOf(trader);
  const { tokenSerial, tokenPassword } = await stage.office.people.find(trader.username);

  const tab = await stage.visit();
  await tab.open(registry);
  const ask = async (message, seconds) => {
    const opened = tab.page.context().waitForEvent('page');
    const answer = tab.page.evaluate(
      (words) => window.signAtDesk(...words).catch(({ code }) => code),
      [message, seconds, desk],
    );
    return { answer, consent: new Tab(await opened, tab.hands, tab.faults) };
  };

  const bid = 'Bid ₱50,000,000 at 6.125%\n  <b>for</b> <img src=x> Bangko Parañaque';
  const { answer, consent } = await ask(bid, 240);
  await consent.see(registry);
  expect(await consent.card('The message').locator('pre').innerText()).toBe(bid);
  await consent.choose('E-token', tokenSerial);
  await consent.fill({ 'E-token password': 'Not-the-one-1' });
  await consent.press('Sign');
  await consent.seeBeside('E-token password', 'Wrong e-token password');
  await consent.inspect('signing');
  await consent.fill({ 'E-token password': tokenPassword });
  await consent.press('Sign');
  await consent.see('The message is signed');
  const signed = await answer;
  expect(signed).toEqual({ message: Buffer.from(bid).toString('base64'), signature: expect.any(String) });
  expect(await seat.call(api.verifySignature, signed)).toMatchObject({
    good: true,
    signer: { username: trader.username },
  });

  const declined = await ask('Sell everything', 240);
  await declined.consent.press('Do not sign');
  expect(await declined.answer).toBe('signing-declined');
  expect(await (await ask('Nobody is there', 1)).answer).toBe('signing-timed-out');
  const { headers } = await fetch(`${desk}/workstation/sign`);
  expect(headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
});

/** The console, straight from the gateway, with its dialog on the desk program open. */
async function consoleWhere(prepare) {
  const tab = await stage.visit('desktop', { ignoreHTTPSErrors: true });
  await prepare(tab.page, `${stage.endpoints.console}/workstation/**`);
  await tab.page.goto(`${stage.endpoints.gateway}/account?desk`);
  return tab;
}

test('while the browser asks for permission the console says so, and goes on once it is given', async () => {
  let allow;
  const allowed = new Promise((resolve) => (allow = resolve));
  // A headless browser shows no question, so the call is held as a question would hold it.
  const tab = await consoleWhere((page, calls) =>
    page.route(calls, (route) => allowed.then(() => route.continue())),
  );
  await tab.see('Your browser is asking whether this site may reach the desk program.');
  allow();
  await tab.see('It is running on this computer');
});

test('the console tells a blocked permission from a program that is not running, or is another gateway’s', async () => {
  const blocked = await consoleWhere(async (page, calls) => {
    await page.context().grantPermissions([]);
    await page.route(calls, (route) => route.abort('accessdenied'));
  });
  await blocked.see('Your browser blocks this site from reaching the desk program.');
  await blocked.inspect('desk program blocked');

  const stopped = await consoleWhere((page, calls) =>
    page.route(calls, (route) => route.abort('connectionrefused')),
  );
  await stopped.see('Start it, and try again.');

  const another = await consoleWhere((page) => page.route('**/workstation/api/*', (route) => route.abort()));
  await another.see(`see that the desk is set up for ${stage.endpoints.gateway}`);
});

test('B.4.5.1.2.3 the login page links to the installer, with its checksum', async () => {
  const checksum = 'c0ffee00'.repeat(8);
  const tab = await stage.visit('desktop', { ignoreHTTPSErrors: true });
  // The sandbox may run before the program is built.
  await tab.page.route('**/desk/*.sha256', (route) => route.fulfill({ body: `${checksum}  archive\n` }));
  await tab.open(stage.endpoints.gateway);
  await tab.press('Get or check the desk program');
  await tab.see(`SHA-256: ${checksum}`);
  expect(await tab.control('link', 'Download for Windows').getAttribute('href')).toBe(
    '/desk/nross-desk-windows-x64.zip',
  );
  await tab.inspect('desk program');
});
