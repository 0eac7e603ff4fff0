import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { ApiClient } from '@nross/client';
import { madeUp } from '@nross/sandbox';
import { api } from '@nross/contracts';
import { treasuryId } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { choosePassword, typeLogin } from '../browser/support/steps';
import { visitWithKey } from '../browser/support/with-key';
import { newDataFolder, nross, up } from '../support/nross-process';
import { paperworkOf, renewal, revocation } from '../support/paperwork';
import { eventually, officeOf, onboardBank } from '../support/sandbox';
import { labelled, softHsm, Workbench } from '../support/workbench';

// One installation's life, from `nross init` on. Each test builds on those before it. Everybody is made up.
const port = 23_400;
const [gateway, pki, desk] = [
  `https://127.0.0.1:${port + 1}`,
  `http://127.0.0.1:${port + 2}`,
  `http://127.0.0.1:${port}`,
];
const bench = new Workbench();
const data = newDataFolder({
  events: 'postgres',
  gateway: { tls: { certificateFile: bench.path('gateway.crt'), keyFile: bench.path('gateway.key') } },
  policy: {
    week: { weekdays: [1, 2, 3, 4, 5, 6, 7], opens: '00:00', closes: '24:00' },
    holidays: false,
    passwordHistory: 7,
  },
});
const here = (command, more = [], options = {}) =>
  bench.run(`nross ${command}`, { more: ['--data', data, ...more], ...options });
const secondCustodian = { NROSS_RECOVERY_SECRET: 'the second custodian’s' };
let office, running, workstation, token, hsm, bank, trader, firstCertificate;
const { ask, complete, reach, userOf } = paperworkOf(() => office);

beforeAll(() => {
  bench.env.NROSS_CA_SECRET = 'hsm-pin-2026';
  bench.must('softhsm2-util --init-token --free --label CA --so-pin hsm-so-2026 --pin hsm-pin-2026');
  hsm = `--hsm-library ${softHsm} --hsm-token ${bench.must(`nross token list --pkcs11 ${softHsm}`).split(' ')[0]}`;
});
afterAll(async () => {
  await stop();
  bench.remove();
  rmSync(dirname(data), { recursive: true, force: true });
});

async function start() {
  running = await up(data, port, { env: bench.env });
  office = await officeOf(data);
}
async function stop() {
  await stopDesk();
  await office?.dismiss();
  await running?.stop();
}
/** SoftHSM2 shows a running program neither a new token nor a password that another program has changed. */
async function startDesk() {
  await stopDesk();
  workstation = nross(
    [
      'workstation',
      '--pkcs11',
      softHsm,
      '--gateway',
      gateway,
      '--ca',
      bench.path('bureau.crt'),
      '--port',
      String(port),
      '--allow-repeated-letters',
    ],
    { env: bench.env },
  );
  await eventually(() => expect(workstation.output()).toContain('is ready'));
}
function stopDesk() {
  workstation?.child.kill('SIGINT');
  return workstation?.ended;
}
/** Calls the workstation, as the console does. */
async function atDesk(name, input) {
  const headers = { 'content-type': 'application/json', origin: gateway, connection: 'close' };
  return (
    await fetch(`${desk}/workstation/api/${name}`, { method: 'POST', headers, body: JSON.stringify(input) })
  ).json();
}
/** Calls the gateway with the key on the SoftHSM2 token. */
function curl(route, body = undefined) {
  const [method, path] = route.split(' ');
  const { serial, tokenPassword } = token;
  const key = `--engine pkcs11 --cert-type ENG --key-type ENG --cert pkcs11:serial=${serial};type=cert --key pkcs11:serial=${serial};type=private;pin-value=${tokenPassword}`;
  const command = `curl --silent --show-error --cacert bureau.crt --cookie jar --cookie-jar jar ${key} --request ${method} ${gateway}/api/v1${path}`;
  return JSON.parse(bench.must(command, { more: body ? ['--json', JSON.stringify(body)] : [] }));
}
async function saveCertificate(name, user) {
  const { pem, chain } = await ask(api.getCertificate, { serial: (await userOf(user)).certificate.serial });
  bench.write({
    [`${name}.crt`]: pem,
    [`${name}-issuer.crt`]: chain[0],
    [`${name}-chain.crt`]: chain.join(''),
  });
  return new X509Certificate(pem);
}
/** What OpenSSL makes of a certificate, by the CRL and the responder that the certificate itself names. */
async function statusOf(name) {
  const text = bench.must(`openssl x509 -in ${name}.crt -noout -text`);
  await bench.download('now.crl', /URI:(\S+\.crl)/.exec(text)[1]);
  const crl = bench.run(
    `openssl verify -x509_strict -crl_check -CRLfile now.crl -CAfile ${name}-chain.crt ${name}.crt`,
  ).output;
  const ocsp = bench.run(
    `openssl ocsp -issuer ${name}-issuer.crt -cert ${name}.crt -CAfile ${name}-chain.crt -respout now.ocsp -url ${/OCSP - URI:(\S+)/.exec(text)[1]}`,
  ).output;
  expect(ocsp).toContain('Response verify OK');
  return [/: OK|certificate revoked/.exec(crl)?.[0] ?? crl, /\.crt: (\w+)/.exec(ocsp)[1]];
}

test('nross init makes the issuing CA’s key in an HSM, and has the Bureau’s existing root sign it', () => {
  expect(here('init --external-root', [], { env: { NROSS_CA_SECRET: '' } }).output).toMatch(
    /^Set NROSS_CA_SECRET/,
  );
  expect(here(`init --external-root --key rsa-2048 --port ${port} ${hsm}`).output).toMatch(
    /Have the root sign/,
  );
  expect(here('up').output).toMatch(/finish "nross init"/);

  bench.outsideAuthority('bureau');
  bench.must(
    'openssl req -x509 -CA bureau.crt -CAkey bureau.key -newkey rsa:2048 -nodes -days 30 -subj /CN=gateway -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE -keyout gateway.key -out gateway.crt',
  );
  const sign = (usages) => {
    bench.write({
      'ca.ext': `basicConstraints=critical,CA:TRUE,pathlen:0\nkeyUsage=critical,${usages}\nsubjectKeyIdentifier=hash\nauthorityKeyIdentifier=keyid`,
    });
    bench.must(
      'openssl x509 -req -CA bureau.crt -CAkey bureau.key -days 900 -extfile ca.ext -out issuing.crt -in',
      { more: [join(data, 'keys/authority/issuers/1/request.csr')] },
    );
  };
  sign('keyCertSign,cRLSign');
  expect(here('ca install issuing.crt bureau.crt').output).toMatch(/digitalSignature/);
  sign('digitalSignature,keyCertSign,cRLSign');
  expect(here('ca install issuing.crt').output).toMatch(/does not reach a root/);
  expect(here('ca install bureau.crt issuing.crt').status).toBe(0);

  expect(
    Object.keys(JSON.parse(readFileSync(join(data, 'keys/authority/issuers/1/key.json'), 'utf8'))),
  ).toEqual(['format', 'hsm']);
  expect(readFileSync(join(data, 'keys/secrets.json'), 'utf8')).not.toContain('hsm-pin-2026');
});

test('nross init enrols the first officers, and the installation shows nothing of a sandbox', async () => {
  const roles = ['user-administrator', 'approving-officer', 'system-administrator']
    .flatMap((role) => [role, role])
    .concat('auditor');
  const names = ['Alon', 'Bituin', 'Dakila', 'Diwa', 'Habagat', 'Isagani', 'Marikit'];
  const rows = names.map(
    (name, index) => `${name},Reyes,${name}@btr.example,${roles[index]},2026-01-15,000${index}`,
  );
  const tokens = ['--tokens', join(data, 'tokens')];
  const withOfficers = (some) => {
    bench.write({
      'officers.csv': ['Given Name,Family Name,Email,Role,Clearance Date,Token Serial', ...some].join('\n'),
    });
    return here('init --officers officers.csv', tokens, { env: secondCustodian });
  };
  expect(withOfficers(rows.slice(1)).output).toMatch(/short of a User Administrator/);
  expect(withOfficers(rows).output).toMatch(/Row 2, column Token Serial: this token is not inserted/);
  names.forEach((_, index) => bench.must(`nross token initialise 000${index}`, { more: tokens }));
  const { output } = withOfficers(rows);
  expect(output).toContain('The installation is ready');
  expect(withOfficers(rows).output).toMatch(/holds an installation already/);
  expect(here('demo').output).toMatch(/holds a real installation/);

  await start();
  expect(existsSync(join(data, 'sandbox'))).toBe(false);
  expect(running.output()).toMatch(/WARNING: workflows run on Temporal’s development server/);
  expect(running.output()).not.toMatch(/sandbox/i);
  await expect(fetch(desk)).rejects.toThrow();
  for (const [index, block] of output
    .split(/, token \d+\n/)
    .slice(1)
    .entries()) {
    const told = labelled(block);
    const passwords = {
      password: told['Application password'],
      tokenPassword: told['E-token password'],
      tokenSerial: `000${index}`,
    };
    await office.people.note(told.Username, {
      id: '',
      name: names[index],
      roles: [roles[index]],
      participantId: treasuryId,
      participantName: '',
      ...passwords,
    });
  }
  expect(await ask(api.getInstallation, {})).toMatchObject({ sandbox: false });
  expect((await ask(api.listParticipants, {})).items.map(({ name }) => name)).toEqual([
    'Bureau of the Treasury',
  ]);
});

test('B.4.4.1 the System Administrators are warned long before the issuing CA expires', async () => {
  const officer = await office.holder('system-administrator');
  await eventually(async () => {
    const { items } = await officer.call(api.listNotifications, { search: 'expires' });
    const texts = items.map(({ text }) => text);
    expect(texts).toContainEqual(expect.stringMatching(/NRoSS Issuing CA 1” expires on .* Roll over/));
    expect(texts).toContainEqual(expect.stringMatching(/“gateway” expires on .* renew it/));
  });
});

test('B.4.1 a SoftHSM2 token is personalised by the real workflow, and curl logs in with its key', async () => {
  const group = {
    kind: 'group-profile',
    code: 'dealer',
    name: 'Dealer',
    letter: 'd',
    functions: ['auction.bid'],
    newFunctions: [{ code: 'auction.bid', name: 'Bid' }],
  };
  await office.carry(
    await (await office.holder('approving-officer')).call(api.submitRequest, { content: group }),
  );
  bank = await onboardBank(office);
  const serial = bench
    .must(`nross token initialise --pkcs11 ${softHsm}`, { secrets: ['factory-1234'] })
    .trim();
  const request = await office.record(bank.id, {
    kind: 'user-enrolment',
    users: [madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid'])],
  });
  const { seat, taskId } = await reach(request, 'issue');
  await seat.call(api.stockTokens, { model: 'SoftHSM2', serials: [serial] });

  const call = (name, input) => atDesk(name, { serial, ...input });
  await startDesk();
  // These are the calls that the console's issuing desk makes.
  const adminPassword = 'factory-1234';
  const { csr } = await call('requestCertificate', { adminPassword });
  const { issued } = await seat.call(api.issue, { taskId, tokenSerial: serial, csr });
  const installed = await call('installCertificate', {
    certificate: issued.certificate,
    chain: issued.chain,
    adminPassword,
  });
  token = { serial, ...installed };
  expect(await call('unlock', { password: token.tokenPassword })).toMatchObject({
    code: 'password-change-required',
  });
  [trader] = (await office.carry(request)).users;

  const { password } = await office.people.find(trader.username);
  expect(curl('POST /session', { username: trader.username, password }).user.familyName).toBe('Peñaflor');
});

test('B.3.1 after nross init, the first password of a token that is used directly allows nothing but its replacement', async () => {
  const { serial, tokenPassword: first } = token;
  const { password } = await office.people.find(trader.username);
  const change = { currentPassword: password, newPassword: 'Bundok-58' };
  expect(curl('GET /access/auction.bid').code).toBe('token-password-change-required');
  expect(curl('PUT /session/password', change).code).toBe('password-report-refused');

  // The desk has learnt the history's length from the gateway, and keeps to its own flag.
  const choose = (newPassword) =>
    atDesk('changeTokenPassword', { serial, currentPassword: first, newPassword });
  expect((await choose(first)).detail).toContain('your last 7 passwords');
  expect(await choose('Tuubig-47')).toEqual({});
  expect(await atDesk('unlock', { serial, password: 'Tuubig-47' })).toEqual({ console: gateway });
  token.tokenPassword = 'Tuubig-47';
  const reportOn = (applicationPassword) => {
    const challenge = curl('POST /session/token-password/challenge', {});
    return atDesk('reportTokenPassword', {
      challenge,
      tokenPassword: token.tokenPassword,
      applicationPassword,
    });
  };
  expect((await reportOn(password)).detail).toContain('same letter twice');

  bench.must(`nross token change-password ${serial} --pkcs11 ${softHsm}`, {
    secrets: ['Tuubig-47', 'Tubig-47'],
  });
  token.tokenPassword = 'Tubig-47';
  await startDesk();
  const report = await reportOn(password);
  expect(report).toHaveProperty('signature');
  expect(
    curl('PUT /session/token-password', { applicationPassword: password, report }).tokenPassword.state,
  ).toBe('current');
  expect(await reportOn('Tubig-47')).toMatchObject({ code: 'password-refused', clause: 'B.3.2' });
  curl('PUT /session/password', { ...change, report: await reportOn(change.newPassword) });
  expect(curl('GET /access/auction.bid')).toMatchObject({ username: trader.username });
});

test('B.3.2.2.2 after nross init, a desk resets a token’s password only for a login, and the user is told', async () => {
  const { serial, adminPassword: issuers } = token;
  expect((await atDesk('resetTokenPassword', { serial, adminPassword: issuers })).code).toBe('not-logged-in');
  await office.seatOf(bank.admin);
  const admin = await office.people.find(bank.admin.username);
  const { tls } = await office.tokens.unlock(admin.tokenSerial, admin.tokenPassword);
  await visitWithKey(gateway, tls, async (tab) => {
    await typeLogin(tab, admin.username, admin.password);
    await tab.go('Users');
    await tab.follow(trader.name);
    await tab.press('Reset e-token password');
    await tab.fill({ 'Participant Admin password of this token': issuers });
    await tab.press('Reset password');
    await tab.see('This Participant Admin password was set for you.');
    await tab.inspect('dialog First Participant Admin password');
    await choosePassword(tab, 'Ilog-at-7');
    await tab.see('The Participant Admin password is changed.');
    await tab.inspect('dialog Reset');

    const { fingerprint } = curl('POST /session/token-password/challenge', {});
    const unpermitted = { fingerprint, permit: 'made-up', adminPassword: 'Ilog-at-7' };
    expect((await atDesk('resetWithPermit', unpermitted)).code).toBe('not-logged-in');
    expect(curl('GET /access/auction.bid')).toMatchObject({ username: trader.username });
    await tab.press('Reset password');
    [token.tokenPassword] = await tab.writeDown('E-token password');
  });
  expect(curl('GET /access/auction.bid').code).toBe('not-logged-in');
  const login = { username: trader.username, password: 'Bundok-58' };
  expect(curl('POST /session', login).tokenPassword.state).toBe('unreported');

  const { fingerprint, owner, ...challenge } = curl('POST /session/token-password/challenge', {});
  await atDesk('chooseTokenPassword', {
    fingerprint,
    owner,
    currentPassword: token.tokenPassword,
    newPassword: 'Dagat-69',
  });
  token.tokenPassword = 'Dagat-69';
  const applicationPassword = login.password;
  const report = await atDesk('reportTokenPassword', {
    challenge: { fingerprint, owner, ...challenge },
    tokenPassword: 'Dagat-69',
    applicationPassword,
  });
  curl('PUT /session/token-password', { applicationPassword, report });
  await eventually(async () => {
    expect(JSON.stringify(curl('GET /notifications'))).toContain('reset the e-token password of Niño');
    expect((await ask(api.listAuditEntries, { type: 'token-password.reset' })).total).toBe(1);
  });
});

test('what the CA signs in its HSM satisfies OpenSSL and pkilint', async () => {
  firstCertificate = await saveCertificate('first', trader);
  expect(await statusOf('first')).toEqual([': OK', 'good']);
  expect([
    bench.lint('certificate', 'first.crt'),
    bench.lint('crl', 'now.crl'),
    bench.lint('ocsp', 'now.ocsp'),
  ]).toEqual(['', '', '']);
});

test('moving in is a dry run first, refuses a bad file whole, and is safe to repeat', async () => {
  await stop();
  bench.outsideAuthority('earlier');
  bench.must('openssl req -new -newkey rsa:2048 -nodes -keyout old.key -out old.csr -subj /CN=L.Santiago');
  bench.must(
    'openssl x509 -req -in old.csr -CA earlier.crt -CAkey earlier.key -set_serial 0x80A1B2 -days 12 -out old.crt',
  );
  const users = (second) =>
    `Short Name,Username,First Name,Surname,Email,Role,Functions,Date cleared,Token Serial,Certificate File\nlum,LSantiago07,Lualhati,Santiago,ls@luma.example,User,auction.bid,15 Jan 2024,0077,old.crt\n${second}`;
  bench.write({
    'banks.csv': 'Name;Short Name;Investor Type\nBangko Luma;LUM;Dealer',
    'users.csv': users('lum,pa1,Pilar,Ong,po@luma.example,PA,,2024-01-15,,'),
    'bad.csv': users('lum,pa1,Pilar,Ong,ls@luma.example,PA,trade.report,2024-01-15,0000,'),
  });
  const move = (words) => here(`import legacy --participants banks.csv --ca earlier.crt ${words}`).output;

  expect(move('--users bad.csv --passwords bad-passwords.csv').match(/^Row 3, column [\w ]+/gm)).toEqual([
    'Row 3, column Functions',
    'Row 3, column Email',
    'Row 3, column Token Serial',
  ]);
  expect(move('--users users.csv')).toMatch(
    /New: 1 participants, 2 users, 1 tokens, 1 certificates[^]*dry run/,
  );
  expect(move('--users users.csv --passwords passwords.csv')).toMatch(
    /New: 1 participants, 2 users[^]*The move is done/,
  );
  expect(move('--users users.csv --passwords again.csv')).toMatch(/New: 0 participants, 0 users, 0 tokens/);
  expect(['bad-passwords.csv', 'again.csv'].filter((name) => existsSync(bench.path(name)))).toEqual([]);
}, 240_000);

test('after a rollover the old CA’s certificates, CRL and OCSP keep working', async () => {
  expect(here('ca request --key p-256').output).toMatch(/issuers.2.request.csr/);
  bench.must(
    'openssl x509 -req -CA bureau.crt -CAkey bureau.key -days 3650 -extfile ca.ext -out second.crt -in',
    { more: [join(data, 'keys/authority/issuers/2/request.csr')] },
  );
  expect(here('ca install second.crt bureau.crt').status).toBe(0);
  await start();

  await bench.download('current.der', `${pki}/ca.crt`);
  expect(new X509Certificate(bench.read('current.der')).subject).toContain('Issuing CA 2');
  expect(firstCertificate.issuer).toContain('Issuing CA 1');
  expect(await statusOf('first')).toEqual([': OK', 'good']);
  await complete(bank, revocation('resigned', trader));
  expect(await statusOf('first')).toEqual(['certificate revoked', 'revoked']);
});

test('B.3.2 the console takes a moved-in user through both passwords, and reports a change whose report was lost', async () => {
  // Her token has none of our notes, and a serial that the registry does not know.
  bench.must('softhsm2-util --init-token --free --label earlier --so-pin earlier-so --pin Dati-123');
  bench.must('softhsm2-util --import old.key --token earlier --label old --id 01 --pin Dati-123');
  bench.must('openssl x509 -in old.crt -outform DER -out old.der');
  bench.must(
    `pkcs11-tool --module ${softHsm} --token-label earlier --write-object old.der --type cert --id 01`,
  );
  const [, password] = /^lsantiago07,.*,(\S+)\r$/m.exec(bench.read('passwords.csv').toString());

  await startDesk();
  const sent = [];
  await visitWithKey(gateway, { key: bench.read('old.key'), cert: bench.read('old.crt') }, async (tab) => {
    tab.page.on('request', (call) => call.url().startsWith(gateway) && sent.push(call.postData()));
    await typeLogin(tab, 'LSantiago07', password);
    await tab.seeHeading('Choose a new e-token password');
    await tab.inspect('new e-token password');
    await tab.fill({ 'Application password': password });
    await choosePassword(tab, 'Lualhati-47', 'Dati-123');
    await tab.seeBeside('New password', 'your given, middle or family name');
    await choosePassword(tab, password);
    await tab.seeBeside('New password', 'Use different passwords');

    await tab.page.route('**/session/token-password', (route) => route.abort(), { times: 1 });
    await choosePassword(tab, 'Tubig-47');
    await tab.see('Your e-token password is changed, but not yet reported.');
    await tab.page.reload();
    await tab.press('I have changed it already');
    await tab.inspect('report of an e-token password');
    await tab.fill({ 'E-token password': 'Tubig-47', 'Application password': password });
    await tab.press('Report the change');

    await tab.seeHeading('Choose a new password');
    await tab.inspect('new application password');
    await tab.fill({ 'E-token password': 'Tubig-47' });
    await choosePassword(tab, 'Tubig-47', password);
    await tab.seeBeside('New password', 'Use different passwords');
    await choosePassword(tab, 'Bundok-58', 'Tubig-47');
    await tab.seeBeside('Current password', 'This is your e-token password');
    await choosePassword(tab, 'Bundok-58', password);
    await tab.see('E-token password expires');
  });
  expect(sent.join()).toContain('Bundok-58');
  expect(sent.join()).not.toMatch(/Dati-123|Tubig-47|Lualhati-47/);
});

test('a certificate of the earlier CA logs in under its old username, and is renewed like our own', async () => {
  const client = new ApiClient(office.stage.gateway, {
    key: String(bench.read('old.key')),
    cert: String(bench.read('old.crt')),
  });
  const { user } = await client.call(api.logIn, { username: 'LSantiago07', password: 'Bundok-58' });
  expect(await client.call(api.decideAccess, { function: 'auction.bid' })).toMatchObject({
    username: 'lsantiago07',
  });

  const moved = { userId: user.id };
  await eventually(async () =>
    expect((await ask(api.listRenewals, { participantId: user.participantId })).items).toMatchObject([
      { serial: '80A1B2', state: 'due' },
    ]),
  );
  await office.drawer.manufacture('0077');
  await complete({ id: user.participantId }, renewal(moved));
  await expect(client.call(api.getSession, {})).rejects.toMatchObject({ problem: { code: 'token-revoked' } });
  await client.close();
  expect((await saveCertificate('renewed', moved)).issuer).toContain('Issuing CA 2');
  expect(await statusOf('renewed')).toEqual([': OK', 'good']);
});

test('C.1 under an outside root too, two custodians restore an officer, and one alone does not', async () => {
  const officer = (await office.people.all()).find(({ name }) => name.startsWith('Isagani'));
  const command = `recover ${officer.username}`;
  expect(here(command).output).toMatch(/second custodian’s secret is missing/);

  const sealed = labelled(here(command, [], { env: secondCustodian }).stdout)['For the second custodian'];
  const told = bench.must(`nross recover unseal ${sealed}`, { secrets: Object.values(secondCustodian) });
  await office.people.note(officer.username, { password: labelled(told)['Application password'] });
  await office.dismiss(officer.username);
  expect((await (await office.seatOf(officer)).call(api.getSession, {})).user.username).toBe(
    officer.username,
  );
});
