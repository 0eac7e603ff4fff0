import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { newDataFolder, nrossFile } from '../support/nross-process';
import { eventually } from '../support/sandbox';
import { TokenModel } from '../support/token-model';
import { labelled, Workbench } from '../support/workbench';

// An installation is founded on tokens that make only RSA keys and demand a change at first use. Everybody is made up.
const bench = new Workbench();
const model = new TokenModel(bench);
const rules = { rsa: 2048, firstUse: true, stranger: true };
const data = newDataFolder({ events: 'postgres' });
const names = ['Alon', 'Bituin', 'Dakila', 'Diwa', 'Habagat', 'Isagani'];
const factory = [...names, 'stock'].map((name) => `factory-${name}`);
const here = (command, secrets) => bench.run(`nross ${command}`, { more: ['--data', data], secrets });
const token = (words, ...secrets) => bench.must(`nross token ${words}`, { secrets });
const officers = [];
let serials;

beforeAll(() => {
  Object.assign(bench.env, {
    NROSS_PKCS11: model.library,
    NROSS_CA_SECRET: 'the first custodian’s',
    NROSS_RECOVERY_SECRET: 'the second custodian’s',
    NROSS_ROOT_SECRET: 'the root custodian’s',
  });
  model.follow(rules);
  serials = factory.map((password) => token('initialise', password).trim());
  const roles = ['user-administrator', 'approving-officer', 'system-administrator'];
  const rows = names.map(
    (name, at) => `${name},Reyes,${name}@btr.example,${roles[at % 3]},2026-01-15,${serials[at]}`,
  );
  bench.write({
    'officers.csv': ['Given Name,Family Name,Email,Role,Clearance Date,Token Serial', ...rows].join('\n'),
    'order.txt': 'Endorsed',
  });
  expect(here('init --root root --key p-256 --port 23900').status).toBe(0);
});
afterAll(() => {
  bench.remove();
  rmSync(dirname(data), { recursive: true, force: true });
});

function noteOfficers(output) {
  for (const [at, block] of output
    .replaceAll('\r', '')
    .split(/Reyes, token \w+\n/)
    .slice(1)
    .entries())
    if (block.startsWith('  Username')) officers[at] = labelled(block);
}
/** Whose key signs on this token once its first password is changed, as OpenSSL finds it. */
function signerOn(serial, told) {
  token(`change-password ${serial}`, told['E-token password'], 'Tubig-47');
  token(`sign ${serial} order.txt`, 'Tubig-47');
  bench.must(
    'openssl cms -verify -binary -inform DER -in order.txt.p7s -content order.txt -purpose any -signer by',
    {
      more: ['-CAfile', join(data, 'keys/authority/root.crt')],
    },
  );
  return /CN ?= ?(\w+)/.exec(bench.must('openssl x509 -in by -noout -subject'))[1];
}

test('from a pipe, nross init says what it lacks before any server starts', () => {
  model.insertOnly();
  expect(here('init --officers officers.csv', [factory[0]]).output).toMatch(
    /^Row 2, column Token Serial: this token is not inserted/m,
  );
  model.insertOnly(serials[1]);
  expect(here('init --officers officers.csv', factory.slice(0, 2)).output).toMatch(
    /^Standard input must hold .* one line for all, or 6 lines/m,
  );
  expect(existsSync(join(data, 'postgresql'))).toBe(false);
});

test('from a pipe, it enrols those whose tokens are inserted, each with its own password, and names the rest', () => {
  model.insertOnly(serials[1], serials[3]);
  const { status, output } = here('init --officers officers.csv', factory.slice(0, 6));
  expect(output).toMatch(new RegExp(`^You need these tokens.*\n  ${serials[0]} for Alon Reyes\n`, 'm'));
  expect(output.match(/\w+(?= Reyes, token)/g)).toEqual(['Bituin', 'Diwa']);
  expect(output.match(/(?<=\()\w+(?= Reyes\))/g)).toEqual(['Alon', 'Dakila', 'Habagat', 'Isagani']);
  expect([status, existsSync(join(data, 'postgresql'))]).toEqual([1, true]);
  [officers[1], officers[3]] = output
    .split(/Reyes, token \w+\n/)
    .slice(1)
    .map(labelled);
});

test('at a terminal it takes one token at a time, and asks again after a wrong password or a token pulled out', async () => {
  model.insertOnly();
  const command = '"$NODE" "$NROSS" init --officers officers.csv --data "$DATA"';
  const env = { ...bench.env, NODE: process.execPath, NROSS: nrossFile, DATA: data };
  const terminal = spawn('script', ['-qefc', command, '/dev/null'], { cwd: bench.folder, env });
  const ended = once(terminal, 'close');
  let [screen, answered] = ['', 0];
  terminal.stdout.on('data', (text) => (screen += text));
  async function answer(at, password, { inserted = [serials[at]], pull = undefined } = {}) {
    const asked = () => [...screen.matchAll(/Insert token (\w+) .*: /g)];
    await eventually(() => expect([screen, asked().length]).toEqual([screen, answered + 1]), 200);
    expect(asked()[answered++][1]).toBe(serials[at]);
    model.insertOnly(...inserted);
    model.follow({ ...rules, ...(pull && { pull }) });
    terminal.stdin.write(`${password}\r`);
  }
  try {
    await answer(0, factory[0], { inserted: [] });
    await answer(0, factory[2]);
    await answer(0, factory[0]);
    // Once as the certificate goes on, and once when only the passwords are left to set.
    await answer(2, factory[2], { pull: 15 });
    await answer(2, factory[2]);
    await answer(4, factory[4], { pull: 23 });
    await answer(4, factory[4]);
    await answer(5, factory[5]);
    const [code] = await ended;
    expect([screen, code]).toEqual([expect.stringContaining('The installation is ready'), 0]);
  } finally {
    terminal.kill();
  }
  expect(screen.match(/is not inserted|Wrong Participant Admin password/g)).toEqual([
    'is not inserted',
    'Wrong Participant Admin password',
    'is not inserted',
    'is not inserted',
  ]);
  expect(screen).not.toContain('factory-');

  noteOfficers(screen);
  model.insertOnly(...serials);
  const labels = model.labels();
  expect(names.map((_, at) => labels[serials[at]])).toEqual(
    officers.map(({ Username }, at) => `${Username} ${serials[at]}`),
  );
  for (const at of [2, 4]) expect(signerOn(serials[at], officers[at])).toBe(officers[at].Username);
});

test('nross recover puts a new certificate on a token from stock, even if it is pulled out once, and on her own', () => {
  const { Username } = officers[0];
  const recover = (serial, password) => here(`recover ${Username} --token ${serial}`, [password]).output;
  const unsealed = (output) =>
    labelled(
      bench.must(`nross recover unseal ${labelled(output)['For the first custodian']}`, {
        secrets: [bench.env.NROSS_CA_SECRET],
      }),
    );
  model.follow({ ...rules, pull: 39 });
  expect(recover(serials[6], factory[6])).toMatch(/Put it back, and try again/);
  model.follow(rules);
  expect(token('list')).toContain(`${serials[6]}  Alon Reyes`);
  const first = unsealed(recover(serials[6], factory[6]));
  expect(model.labels()[serials[6]]).toBe(`${Username} ${serials[6]}`);

  const second = unsealed(recover(serials[6], first['Administrator password']));
  expect(signerOn(serials[6], second)).toBe(Username);
});
