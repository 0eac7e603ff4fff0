import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { packageRoot } from '@nross/machine';
import { treasuryId } from '@nross/policy';
import { madeUp } from '@nross/sandbox';
import { SoftwareTokens } from '@nross/token';
import { execFileSync } from 'node:child_process';
import { readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { choosePassword, typeLogin } from '../browser/support/steps';
import { newDataFolder, nrossFile, up } from '../support/nross-process';
import { enrolment, paperworkOf } from '../support/paperwork';
import { eventually, officeOf } from '../support/sandbox';
import { labelled, softHsm, Workbench } from '../support/workbench';
import { openChromium, openFirefox, passwordDialog, prepareHome } from './support/browsers';
import { Screen } from './support/screen';

// A System Administrator's first day, with a PKCS#11 token in real browsers. Each test builds on those before it.
const port = 23_500;
const gateway = `https://127.0.0.1:${port + 1}`;
const tokenProofSeconds = 6;
const factory = 'factory-1234';
const chosen = { token: 'Tubig-47', application: 'Bundok-58' };

const bench = new Workbench();
Object.assign(bench.env, {
  HOME: bench.folder,
  NROSS_CA_SECRET: 'a made-up secret for the CA',
  NROSS_ROOT_SECRET: 'another, for the offline root',
});
const data = newDataFolder({ events: 'postgres', policy: { tokenProofSeconds } });
const screen = new Screen(bench.env);
const { reach, userOf } = paperworkOf(() => office);
let running, office, desk, zenaida, browser, tab;

const token = (words, ...secrets) => bench.must(`nross token ${words} --pkcs11 ${softHsm}`, { secrets });

/** In a whole run, its own test has built it already. */
function deskProgram() {
  const file = join(packageRoot(), 'dist/desk/linux-x64/nross-desk');
  const builtAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (builtAt(file) < builtAt(nrossFile))
    execFileSync(process.execPath, ['tools/build-desk.mjs'], { cwd: packageRoot(), stdio: 'pipe' });
  return file;
}

/** SoftHSM2 shows a running program no new token. */
async function restartDesk() {
  await desk?.stop();
  const words = [
    '--gateway',
    gateway,
    '--ca',
    bench.path('root.crt'),
    '--pkcs11',
    softHsm,
    '--port',
    String(port),
  ];
  desk = screen.start(deskProgram(), words);
  await desk.says(/is ready/);
}

/** A SoftHSM2 token is a folder, and is pulled by moving it. */
function newToken() {
  const before = readdirSync(bench.path('hsm'));
  const serial = token('initialise', factory).trim();
  const name = readdirSync(bench.path('hsm')).find((one) => !before.includes(one));
  const [inserted, pulled] = [bench.path(`hsm/${name}`), bench.path(name)];
  return { serial, pull: () => renameSync(inserted, pulled), insert: () => renameSync(pulled, inserted) };
}

/** The first officers have software tokens, so that the office can do their part of the paperwork. */
async function found() {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator']
    .flatMap((role) => [role, role])
    .concat('auditor');
  const names = ['Alon', 'Bituin', 'Dakila', 'Diwa', 'Habagat', 'Isagani', 'Marikit'];
  const rows = names.map(
    (name, index) => `${name},Reyes,${name}@btr.example,${roles[index]},2026-01-15,000${index}`,
  );
  bench.write({
    'officers.csv': ['Given Name,Family Name,Email,Role,Clearance Date,Token Serial', ...rows].join('\n'),
  });
  const drawer = new SoftwareTokens(bench.path('tokens'));
  for (const index of names.keys()) await drawer.manufacture(`000${index}`);
  const output = bench.must(`nross init --root root --port ${port} --officers officers.csv --tokens tokens`, {
    more: ['--data', data],
  });
  renameSync(bench.path('tokens'), join(data, 'tokens'));

  running = await up(data, port, { env: bench.env });
  office = await officeOf(data);
  for (const [index, block] of output
    .split(/, token \d+\n/)
    .slice(1)
    .entries()) {
    const told = labelled(block);
    await office.people.note(told.Username, {
      ...{
        id: '',
        name: names[index],
        roles: [roles[index]],
        participantId: treasuryId,
        participantName: '',
      },
      ...{
        password: told['Application password'],
        tokenPassword: told['E-token password'],
        tokenSerial: `000${index}`,
      },
    });
  }
  bench.write({ 'root.crt': office.stage.gateway.ca });
}

/** Takes a new officer's enrolment as far as the issuing desk, with a blank token in stock. */
async function enrol(name, role) {
  const content = enrolment(madeUp(name, [role]));
  const request = await (await office.holder('system-administrator')).call(api.submitRequest, { content });
  const { seat, taskId } = await reach(request, 'issue');
  const blank = newToken();
  await seat.call(api.stockTokens, { model: 'SoftHSM2', serials: [blank.serial] });
  return { ...blank, ...(await office.read(request.id)).users[0], request, seat, taskId };
}

beforeAll(async () => {
  await found();
  const { request, seat, taskId, ...person } = await enrol('Zenaida/Yap/Zulueta', 'system-administrator');
  const csr = token(`request ${person.serial} --for ${person.username}`, factory);
  const { issued } = await seat.call(api.issue, { taskId, tokenSerial: person.serial, csr });
  bench.write({ 'issued.pem': [issued.certificate, ...issued.chain].join('') });
  const firstTokenPassword = labelled(token(`install ${person.serial} issued.pem`, factory))[
    'E-token password'
  ];
  await office.carry(request);
  zenaida = {
    ...person,
    firstTokenPassword,
    firstPassword: (await office.people.find(person.username)).password,
  };

  await screen.switchOn();
  await restartDesk();
  prepareHome(bench, 'root.crt');
}, 600_000);

afterAll(async () => {
  await screen.switchOff();
  await office?.dismiss();
  await running?.stop();
  bench.remove();
  rmSync(dirname(data), { recursive: true, force: true });
});

const typing = (password, work) => screen.typing(passwordDialog.chromium, password, work);

async function restartChromium(password, heading) {
  await browser?.quit();
  browser = await openChromium(screen, bench, gateway);
  tab = browser.tab;
  return typing(password, async () => {
    await tab.open(gateway);
    await tab.see(heading);
  });
}

/** The status of a call that the page makes, or 0 if no connection could be made. */
const statusOf = (path) =>
  tab.page.evaluate(
    (url) =>
      fetch(url).then(
        ({ status }) => status,
        () => 0,
      ),
    `/api/v1${path}`,
  );

test('B.3.1 a first login in Chromium asks for the token’s password, and goes on only once both are replaced', async () => {
  const { username, firstPassword, firstTokenPassword } = zenaida;
  expect(await restartChromium(firstTokenPassword, 'This is the e-token of Zenaida')).toBeGreaterThan(0);
  await typeLogin(tab, username, firstPassword);
  await tab.seeHeading('Choose a new e-token password');
  expect(await statusOf('/tokens')).toBe(403);

  await tab.fill({ 'Application password': firstPassword });
  await choosePassword(tab, chosen.token, firstTokenPassword);
  await tab.seeHeading('Choose a new password');
  await tab.fill({ 'E-token password': chosen.token });
  await choosePassword(tab, chosen.application, firstPassword);
  await tab.see('System Administrator · Bureau of the Treasury');
  expect(await statusOf('/tokens')).toBe(200);
});

test('B.4.1 a session goes on proving its key, without an error or a question', async () => {
  const asked = await typing(chosen.token, async () => {
    for (let second = 0; second < 2 * tokenProofSeconds; second++, await sleep(1000))
      expect(await statusOf('/tokens')).toBe(200);
  });
  expect(asked).toBe(0);
});

test('B.4.5.1.2.2 with her own token and a blank one both inserted, she logs in and personalises the blank one', async () => {
  const colleague = await enrol('Wigberto/Uy/Villar', 'auditor');
  await restartDesk();
  await restartChromium(chosen.token, 'This is the e-token of Zenaida');
  await typeLogin(tab, zenaida.username, chosen.application);
  await tab.see('System Administrator · Bureau of the Treasury');
  await tab.open(`${gateway}/requests/${colleague.request.id}`);
  await tab.press(/^Personalise token: /);
  await tab.fill({ 'Present administrator password of the token': factory });
  await tab.press('Personalise the token');
  const [serial, password] = await tab.writeDown('Token', 'E-token password');

  expect([serial, (await userOf(colleague)).certificate.tokenSerial]).toEqual([
    colleague.serial,
    colleague.serial,
  ]);
  expect(token('list')).toMatch(new RegExp(`^${serial} +Wigberto`, 'm'));
  token(`change-password ${serial}`, password, 'Dagat-69');
  colleague.pull();
});

test('B.4.1 with the token pulled, calls fail once a proof is due', async () => {
  expect(await statusOf('/tokens')).toBe(200);
  zenaida.pull();
  await sleep(tokenProofSeconds * 1000 + 500);
  for (let call = 0; call < 8; call++) expect([0, 401]).toContain(await statusOf('/tokens'));
});

test('B.4.1 a browser that has no token says what helps', async () => {
  await restartChromium(chosen.token, 'No e-token');
  await tab.see('close every window of the browser');
  zenaida.insert();
});

test('B.4.1 with the token pulled, a login fails at once, though the browser still has connections open', async () => {
  await restartChromium(chosen.token, 'This is the e-token of Zenaida');
  zenaida.pull();
  await typeLogin(tab, zenaida.username, chosen.application);
  await tab.see(/(that your e-token is inserted|Insert your e-token)/);
  expect((await tab.page.context().cookies()).map(({ name }) => name)).toEqual([]);
  zenaida.insert();
  await browser.quit();
});

test('Firefox, which asks the responder about the gateway’s certificate, opens the console and logs in', async () => {
  const firefox = await openFirefox(screen, bench, 'root.crt');
  await screen.typing(passwordDialog.firefox, chosen.token, async () => {
    await firefox.open(gateway);
    await eventually(
      async () => expect(await firefox.text()).toContain('This is the e-token of Zenaida'),
      60,
    );
  });
  const body = JSON.stringify({ username: zenaida.username, password: chosen.application });
  const login = JSON.stringify({ method: 'POST', headers: { 'content-type': 'application/json' }, body });
  const logIn = () =>
    firefox.evaluate(`fetch('/api/v1/session', ${login}).then(({ status }) => status, () => 0)`);
  expect(await logIn()).toBe(200);
  await firefox.open(gateway);
  await eventually(async () =>
    expect(await firefox.text()).toContain('System Administrator · Bureau of the Treasury'),
  );

  zenaida.pull();
  expect([0, 401]).toContain(await logIn());
  await firefox.quit();
});
