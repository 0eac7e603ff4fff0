import { describe, expect, test } from '@jest/globals';
import { personalise } from '@nross/client';
import { api } from '@nross/contracts';
import { madeUp } from '@nross/sandbox';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { nross } from '../support/nross-process.js';
import { onboardBank, useSharedOffice } from '../support/sandbox';

let office;
useSharedOffice((shared) => (office = shared));

const file = (...names) => office.stage.folder.file(...names);

function openssl(command, folder = 'main-path') {
  const { status, stdout, stderr } = spawnSync('openssl', command.split(' '), {
    cwd: file(folder),
    encoding: 'utf8',
  });
  return { ok: status === 0, output: stdout + stderr };
}

/** What OpenSSL makes of a certificate, by the sandbox's OCSP and by its CRL. */
async function statusOf(name, folder = 'main-path') {
  const { pki } = await office.stage.folder.readEndpoints();
  for (const published of ['ca.crt', 'ca.crl'])
    writeFileSync(file(folder, published), await (await fetch(`${pki}/${published}`)).bytes());
  const ocsp = openssl(`ocsp -CAfile chain.pem -issuer ca.crt -cert ${name} -url ${pki}/ocsp`, folder).output;
  expect(ocsp).toContain('Response verify OK');
  const verify = `verify -x509_strict -purpose sslclient -crl_check -CRLfile ca.crl -CAfile chain.pem ${name}`;
  return {
    ocsp: /\.pem: (\w+)/.exec(ocsp)[1],
    crl: /OK|certificate revoked|$/.exec(openssl(verify, folder).output)[0],
  };
}

// The second test goes on from the first.
describe('from enrolment to revocation', () => {
  let bank, enrolment, userId;

  test('B.4.5.1.2.2 a token is personalised, and OpenSSL reads the accented names back', async () => {
    bank = await onboardBank(office);
    const users = [madeUp('Niño/Reyes/Peñaflor', ['user'], ['auction.bid'])];
    enrolment = await office.submit(bank.id, { kind: 'user-enrolment', users });
    const [task] = (await office.carry(enrolment, { until: 'issue' })).tasks;
    ({ userId } = task);
    const issuer = await office.holder('system-administrator');
    const [tokenSerial] = await office.stock(issuer);
    const owner = await issuer.call(api.getUser, { userId });
    const { certificate } = await personalise(issuer, office.tokens, owner, { taskId: task.id, tokenSerial });

    const { serial } = (await issuer.call(api.getUser, { userId })).certificate;
    mkdirSync(file('main-path'));
    writeFileSync(file('main-path', 'user.pem'), certificate);
    const { chain } = await issuer.call(api.getCertificate, { serial });
    writeFileSync(file('main-path', 'chain.pem'), chain.join(''));
    const { shortName } = bank;
    expect(openssl('x509 -in user.pem -noout -subject -serial -nameopt utf8,sep_comma_plus').output).toBe(
      `subject=C=PH,O=Bangko Parañaque ${shortName},GN=Niño Reyes,SN=Peñaflor,CN=${shortName}dnrp03\nserial=${serial}\n`,
    );
    expect(await statusOf('user.pem')).toEqual({ ocsp: 'good', crl: 'OK' });
  });

  test('B.4.5.2.5 the revocation shows in OCSP and the CRL', async () => {
    await office.carry(enrolment);
    const content = { kind: 'certificate-revocation', userIds: [userId], ground: 'resigned' };
    const { tasks } = await office.carry(await office.submit(bank.id, content), { until: 'revoke' });
    await (await office.holder('system-administrator')).call(api.revoke, { taskId: tasks[0].id });

    expect(await statusOf('user.pem')).toEqual({ ocsp: 'revoked', crl: 'certificate revoked' });
  });
});

test('nross demo walks the path on a running sandbox, and leaves certificates that OpenSSL judges', async () => {
  const { code, output } = await nross(['demo', '--data', file()]).ended;

  expect(output).toMatch(/B\.4\.5\.1\.2 +Ramon Uy Tolentino \(Signatory\) approved/);
  expect(output).toMatch(/B\.4\.6\.1\.1 +.+ \(Approving Officer\) endorsed/);
  expect(output).toMatch(/A\.2\.2 +Niño Reyes Peñaflor .+ is allowed auction\.bid/);
  expect(output).toMatch(/B\.4\.5\.2 +Niño Reyes Peñaflor .+ is refused auction\.bid/);
  expect(code).toBe(0);
  expect(await statusOf('issued.pem', 'demo')).toEqual({ ocsp: 'good', crl: 'OK' });
  expect(await statusOf('revoked.pem', 'demo')).toEqual({ ocsp: 'revoked', crl: 'certificate revoked' });
});
