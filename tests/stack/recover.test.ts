import { afterAll, expect, test } from '@jest/globals';
import { Seat } from '@nross/client';
import { api } from '@nross/contracts';
import { millisecondsInDay, officerBatches, treasuryId } from '@nross/policy';
import { SoftwareTokens } from '@nross/token';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newDataFolder, nross, up } from '../support/nross-process';
import { details, paperworkOf, refused } from '../support/paperwork';
import { eventually, officeOf } from '../support/sandbox';
import { labelled, Workbench } from '../support/workbench';

// BTr locks itself out in each way that it can. Each test builds on those before it. Everybody is made up.
const port = 23_500;
const bench = new Workbench();
const data = newDataFolder({
  events: 'postgres',
  policy: {
    week: { weekdays: [1, 2, 3, 4, 5, 6, 7], opens: '00:00', closes: '24:00' },
    holidays: false,
    pickupCapacity: 20,
  },
});
const tokens = ['--tokens', join(data, 'tokens')];
const [first, second, ofRoot] = ['the first custodian’s', 'the second custodian’s', 'the root custodian’s'];
const both = { NROSS_CA_SECRET: first, NROSS_RECOVERY_SECRET: second };
const officers = {};
let office, running;
const { ask } = paperworkOf(() => office);

const here = (words, env = both) =>
  nross([...words, '--data', data], { cwd: bench.folder, env: { ...process.env, ...env } }).ended;
async function recover({ username }, words = [], env = both) {
  const { code, output } = await here(['recover', username, ...words], env);
  expect({ code, output }).toMatchObject({ code: 0 });
  await office.dismiss(username);
  return labelled(output);
}
const unseal = (told, whose, secret) =>
  labelled(
    bench.run(`nross recover unseal ${told[`For the ${whose} custodian`]}`, { secrets: [secret] }).stdout,
  );
async function start() {
  running = await up(data, port, { env: { ...process.env, NROSS_CA_SECRET: first } });
  office = await officeOf(data);
}
async function stop() {
  await office?.dismiss();
  await running?.stop();
}
const everyone = async () => (await ask(api.listUsers, { participantId: treasuryId })).items;
const toldOf = (search, officer = officers.Marikit) =>
  eventually(async () => {
    const { items } = await (await office.seatOf(officer)).call(api.listNotifications, { search });
    expect(items).not.toEqual([]);
  });
const logged = (type, count) =>
  eventually(async () => {
    const { items } = await ask(api.listAuditEntries, { type, order: 'asc' });
    expect(items).toHaveLength(count);
    return items.map(({ summary }) => summary);
  });
async function mistype(officer) {
  const seat = await office.seatOf(officer);
  for (let tries = 0; tries < 5; tries++) await refused(seat.logIn(officer.username, 'Wrong-guest-1'));
  await office.dismiss(officer.username);
  expect(await refused(office.seatOf(officer))).toBe('account-locked B.3.2.1');
}

afterAll(async () => {
  await stop();
  bench.remove();
  rmSync(dirname(data), { recursive: true, force: true });
});

test('C.1 the first officers’ certificates are staggered, so that no role’s end on one day', async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator']
    .flatMap((role) => [role, role])
    .concat('auditor');
  const names = ['Alon', 'Bituin', 'Dakila', 'Diwa', 'Habagat', 'Isagani', 'Marikit'];
  const rows = names.map((name, at) => `${name},Reyes,${name}@btr.example,${roles[at]},2026-01-15,T${at}`);
  bench.write({
    'officers.csv': ['Given Name,Family Name,Email,Role,Clearance Date,Token Serial', ...rows].join('\n'),
  });
  await here(`init --root root --key p-256 --port ${port}`.split(' '), {
    ...both,
    NROSS_ROOT_SECRET: ofRoot,
  });
  for (let at = 0; at < 8; at++) await new SoftwareTokens(tokens[1]).manufacture(`T${at}`);
  const init = ['init', '--officers', 'officers.csv', ...tokens];
  const alone = await here(init, { ...both, NROSS_RECOVERY_SECRET: first });
  expect(alone.output).toMatch(/^The recovery secret must not be the CA’s/);
  const { output } = await here(init);
  expect(output).toContain('The installation is ready');

  await start();
  for (const [at, block] of output
    .split(/, token T\d\n/)
    .slice(1)
    .entries()) {
    const told = labelled(block);
    officers[names[at]] = await office.people.note(told.Username, {
      ...{ id: '', name: names[at], roles: [roles[at]], participantId: treasuryId, participantName: '' },
      ...{ password: told['Application password'], tokenPassword: told['E-token password'] },
      tokenSerial: `T${at}`,
    });
  }
  const users = await everyone();
  for (const { givenName, id } of users) officers[givenName].id = id;
  const days = ({ certificate }) =>
    Math.round((Date.parse(certificate.notAfter) - Date.now()) / millisecondsInDay);
  expect(names.map((name) => days(users.find(({ givenName }) => givenName === name)))).toEqual([
    730, 640, 730, 640, 730, 640, 730,
  ]);
  await logged('role.short', 0);
});

test('C.1 doctor warns of an Auditor who turns out to hold an acting role too', async () => {
  const { Alon, Dakila, Habagat, Marikit } = officers;
  const accounts = { userId: Habagat.id, otherUserId: Marikit.id };
  await (await office.seatOf(Alon)).call(api.confirmSamePerson, accounts);
  expect((await here(['doctor'])).output).toContain(
    `warn  Auditors: These hold an acting role too: Marikit Reyes (${Marikit.username}).`,
  );
  await (await office.seatOf(Dakila)).call(api.separateAccount, { userId: Habagat.id, reason: 'A slip.' });
});

test('C.1 when both User Administrators mistype five times, BTr is warned, then alerted, and doctor and stuck say so', async () => {
  await mistype(officers.Alon);
  await toldOf('Only one User Administrator can log in');
  await mistype(officers.Bituin);
  await toldOf('No User Administrator can log in');

  const metrics = await (await fetch(`http://127.0.0.1:${port + 13}/metrics`)).text();
  expect(metrics).toContain('nross_role_holders{service="identity",role="user-administrator"} 0');
  const { code, output } = await here(['doctor']);
  expect(code).toBe(1);
  expect(output).toMatch(/MEND {2}User Administrators: No User Administrator can log in.*"nross recover"/);
  expect(output).toMatch(/ok {4}Approving Officers: 2 can log in[^]*ok {4}Recovery[^]*ok {4}Auditors/);
  expect((await here(['stuck'])).output).toMatch(/^No User Administrator can log in/m);
});

test('C.1 nross recover refuses one custodian alone, and tells every officer and the log of each attempt', async () => {
  const { username } = officers.Alon;
  const attempts = [
    [[username], { NROSS_CA_SECRET: first }, /second custodian’s secret is missing/],
    [[username], { ...both, NROSS_RECOVERY_SECRET: 'a guess' }, /recovery secret is wrong/],
    [[username], { ...both, NROSS_CA_SECRET: 'a guess' }, /passphrase does not open/],
    [[username, '--root', 'own'], { ...both, NROSS_ROOT_SECRET: 'his own' }, /does not hold the root/],
    [['nobody01'], both, /no such officer/],
  ];
  const own = { NROSS_CA_SECRET: 'any', NROSS_ROOT_SECRET: 'his own' };
  bench.must('nross init --data other --root own --key p-256', { env: own });
  for (const [words, env, cause] of attempts)
    expect(await here(['recover', ...words], env)).toEqual({ code: 1, output: expect.stringMatching(cause) });

  expect(await logged('recovery.refused', 5)).toEqual(
    attempts.map(([, , cause]) => expect.stringMatching(cause)),
  );
  await toldOf('The recovery secret is wrong');
  expect(await refused(office.seatOf(officers.Alon))).toBe('account-locked B.3.2.1');
});

test('C.1 two custodians restore one locked-out officer and nothing more, and she restores the other', async () => {
  const before = await everyone();
  const told = await recover(officers.Alon);
  expect(Object.keys(told)).toEqual(['For the second custodian']);
  const unlocked = (user) =>
    user.id === officers.Alon.id ? { ...user, password: { state: 'initial', expiresAt: null } } : user;
  expect(await everyone()).toEqual(before.map(unlocked));

  const password = unseal(told, 'second', second)['Application password'];
  await office.people.note(officers.Alon.username, { password });
  for (const name of ['Alon', 'Dakila', 'Habagat', 'Marikit'])
    await toldOf('Two custodians are restoring the access of Alon Reyes', officers[name]);
  await logged('recovery.completed', 1);

  const content = { kind: 'password-reset', userId: officers.Bituin.id };
  const request = await (await office.seatOf(officers.Dakila)).call(api.submitRequest, { content });
  expect((await office.carry(request)).status).toBe('completed');
  await office.seatOf(officers.Bituin);
});

test('B.3.1 when both User Administrators’ tokens are reported, each custodian learns one new password', async () => {
  const { Alon, Bituin, Habagat } = officers;
  await mistype(Alon);
  const reporter = await office.seatOf(Habagat);
  const own = await reporter.call(api.reportToken, { userId: Alon.id, ground: 'lost' });
  const colleague = await reporter.call(api.reportToken, { userId: Bituin.id, ground: 'lost' });
  expect((await here(['recover', Alon.username])).output).toMatch(/is blocked: name a token with --token/);
  expect((await here(['recover', Alon.username, '--token', 'T2', ...tokens])).output).toMatch(
    /holds the key of Dakila Reyes/,
  );

  const byRoot = { NROSS_CA_SECRET: first, NROSS_ROOT_SECRET: ofRoot };
  const told = await recover(Alon, ['--token', 'T7', '--root', 'root', ...tokens], byRoot);
  expect(Object.keys(told)).toEqual(['For the first custodian', 'For the second custodian']);
  expect(unseal(told, 'second', first)).toEqual({});
  const [ofToken, ofApplication] = [unseal(told, 'first', first), unseal(told, 'second', ofRoot)];
  expect(Object.keys(ofToken)).toEqual(['E-token password', 'Administrator password']);
  await office.people.note(Alon.username, {
    tokenSerial: 'T7',
    tokenPassword: ofToken['E-token password'],
    password: ofApplication['Application password'],
  });
  await office.seatOf(Alon);
  expect((await ask(api.getToken, { serial: 'T0' })).status).toBe('lost');

  // Her own replacement would revoke the new certificate. Her colleague's goes on.
  await eventually(async () => expect((await office.read(own.id)).status).toBe('overtaken'));
  expect((await office.carry(colleague)).status).toBe('completed');
  await office.seatOf(Bituin);
  expect((await ask(api.listRequests, { status: 'open' })).items).toEqual([]);
});

test('B.4.3.1 when BTr’s workstations move, the custodians add an address, with the installation stopped', async () => {
  const [oldDesk, newDesk] = ['127.0.0.1', '127.0.0.2'];
  const submit = async (workstations) =>
    (await office.seatOf(officers.Habagat)).call(api.submitRequest, { content: details({ workstations }) });
  expect(await refused(submit([newDesk]))).toBe('invalid-input B.4.3.1');
  await office.carry(await submit([oldDesk]));
  async function logInAtNewDesk() {
    const { username, tokenSerial, tokenPassword, password } = await office.people.find(
      officers.Alon.username,
    );
    const seat = await Seat.take(office.stage.gateway, office.tokens, tokenSerial, tokenPassword, newDesk);
    return seat.logIn(username, password).finally(() => seat.close());
  }
  expect(await refused(logInAtNewDesk())).toBe('wrong-workstation B.4.3.1');

  await stop();
  expect(await recover(officers.Alon, ['--workstation', newDesk])).toEqual({});
  await start();
  expect((await logInAtNewDesk()).participant.workstations).toEqual([oldDesk, newDesk]);
  await toldOf(`${newDesk} added to BTr’s workstations`);
});

test('C.1 the CA’s custodian cannot make himself the second in silence', async () => {
  const his = { NROSS_CA_SECRET: first, NROSS_NEW_RECOVERY_SECRET: 'one of his own choosing' };
  expect((await here(['recover', 'custodian', 'Ines Cruz'], his)).output).toMatch(/can stop it/);
  await toldOf('has proposed a recovery secret for Ines Cruz');
  const withHis = { ...both, NROSS_RECOVERY_SECRET: his.NROSS_NEW_RECOVERY_SECRET };
  expect((await here(['recover', officers.Alon.username], withHis)).output).toMatch(/secret is wrong/);

  const { proposal } = await ask(api.getReadiness, {});
  const officer = await office.seatOf(officers.Diwa);
  await officer.call(api.answerProposal, { proposalId: proposal.id, answer: 'stop' });
  await toldOf('Diwa Reyes stopped the recovery secret');
});

test('B.4.5.1.3 one officer files the renewal of all of BTr’s certificates, and each request is carried out', async () => {
  await stop();
  const file = join(data, 'settings.json');
  const settings = JSON.parse(readFileSync(file, 'utf8'));
  writeFileSync(file, JSON.stringify({ ...settings, policy: { ...settings.policy, renewalDays: 731 } }));
  await start();

  const before = await everyone();
  const preparer = await office.seatOf(officers.Alon);
  const requests = [];
  for (const batch of officerBatches(before, before)) {
    const content = { kind: 'certificate-renewal', userIds: batch.map(({ id }) => id) };
    requests.push(await preparer.call(api.submitRequest, { content }));
  }
  expect(requests).toHaveLength(2);
  for (const request of requests) {
    // The office reads through the Auditor, who cannot log in between her own issue and hand-over.
    const outsider = Object.values(officers).find(({ id }) =>
      request.users.every(({ userId }) => userId !== id),
    );
    office.read = async (requestId) => (await office.seatOf(outsider)).call(api.getRequest, { requestId });
    expect((await office.carry(request)).status).toBe('completed');
  }
  const serials = (users) => users.map(({ certificate }) => certificate.serial);
  expect(serials(await everyone()).filter((serial) => serials(before).includes(serial))).toEqual([]);
});
