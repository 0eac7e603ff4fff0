import { spawnSync } from 'node:child_process';
import { copyFile, mkdir, readdir, readFile, rm, stat, symlink, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from '@jest/globals';
import { type Desk, newDesk, PASSWORD, SERIAL } from '../desk.fixture';
import { SoftwareTokens, type TokenError, Tokens } from '../index';

let desk: Desk;
beforeEach(async () => {
  desk = await newDesk();
});
afterEach(() => rm(desk.folder, { recursive: true }));

const outcome = (attempt: Promise<unknown>) =>
  attempt.then(
    () => 'accepted',
    (error: TokenError) => error.code,
  );
const unlock = (serial = SERIAL) => outcome(desk.tokens.unlock(serial, PASSWORD));
const edit = async (change: (text: string) => string) =>
  writeFile(desk.file, change(await readFile(desk.file, 'utf8')));

test("a token's file is its owner's alone, and shows no key or password", async () => {
  const { tls } = await desk.tokens.unlock(SERIAL, PASSWORD);
  await desk.driver.requestCertificate(SERIAL);
  const text = await readFile(desk.file, 'utf8');
  for (const secret of ['PRIVATE KEY', tls.key.split('\n')[2]!, PASSWORD, desk.adminPassword]) {
    expect(text).not.toContain(secret);
  }
  expect((await stat(desk.file)).mode & 0o777).toBe(0o600);
  expect((await readdir(desk.folder)).sort()).toEqual(['.desk-key', `${SERIAL}.token`]);
});

test('a token works at another desk, but its pending key does not', async () => {
  const request = await desk.driver.requestCertificate(SERIAL);
  const folder = join(desk.folder, 'another desk');
  await mkdir(folder);
  await copyFile(desk.file, join(folder, `${SERIAL}.token`));
  const elsewhere = new SoftwareTokens(folder);
  expect(await outcome(elsewhere.logIn(SERIAL, 'user', PASSWORD, () => undefined))).toBe('accepted');
  expect(await elsewhere.requestCertificate(SERIAL)).not.toBe(request);
});

test('manufacturing leaves an existing token alone, and a new one is blank', async () => {
  await desk.driver.manufacture(SERIAL);
  await desk.driver.manufacture('TK-0002');
  expect([await unlock(), await unlock('TK-0002')]).toEqual(['accepted', 'token-blank']);
});

test('a folder that does not exist holds no tokens', async () => {
  const tokens = new Tokens(new SoftwareTokens(join(desk.folder, 'none')));
  expect(await tokens.list()).toEqual([]);
  expect(await outcome(tokens.unlock(SERIAL, PASSWORD))).toBe('token-absent');
});

test('a serial cannot name a path', async () => {
  for (const serial of ['', '../x', 'a/b', 'a\\b', '.desk-key', '-a', 'a\n', 'a'.repeat(41)]) {
    expect(await outcome(desk.driver.manufacture(serial))).toBe('invalid-serial');
    expect(await unlock(serial)).toBe('invalid-serial');
  }
});

test.each([
  ['emptied', () => ''],
  ['cut short', (text: string) => text.slice(0, 500)],
  ['changed in one place', (text: string) => text.replace('"salt": "', '"salt": "A')],
  ['of another kind', () => '{"version":1}'],
])('B.4.6.1.3 a file that is %s is reported as damaged, and hides no other token', async (_, damage) => {
  await desk.driver.manufacture('TK-0002');
  await edit(damage);
  expect(await unlock()).toBe('token-damaged');
  expect(await desk.tokens.list()).toMatchObject([{ damaged: true, locked: false }, { damaged: false }]);
});

test('a file copied to another serial is not that token', async () => {
  await copyFile(desk.file, join(desk.folder, 'TK-0002.token'));
  expect(await unlock('TK-0002')).toBe('token-damaged');
});

test('a file of a later version asks for an update', async () => {
  await edit((text) => text.replace('"version": 1', '"version": 2'));
  expect(await unlock()).toBe('token-unsupported');
});

test('B.3.2.1 a guess that cannot be counted is not judged', async () => {
  await mkdir(`${desk.file}.new`);
  expect([await unlock(), await outcome(desk.tokens.unlock(SERIAL, 'no'))]).toEqual(['EISDIR', 'EISDIR']);
});

test('B.3.2.1 of 20 guesses at once from two programs, each is counted and five are judged', async () => {
  // Under another path the folder has its own queue, so only the claim files keep the two apart.
  await symlink(desk.folder, join(desk.folder, 'alias'));
  const programs = [desk.tokens, new Tokens(new SoftwareTokens(join(desk.folder, 'alias')))];
  const guesses = programs.flatMap((tokens) =>
    Array.from({ length: 10 }, () => outcome(tokens.unlock(SERIAL, 'no'))),
  );
  expect((await Promise.all(guesses)).sort()).toEqual([
    'last-try',
    ...Array(16).fill('locked'),
    ...Array(3).fill('wrong-password'),
  ]);
  expect(await unlock()).toBe('locked');
});

test('a program that was killed while using a token does not hold it for ever', async () => {
  const ended = `${desk.file}.lock.${spawnSync(process.execPath, ['--version']).pid}.a`;
  const reusedId = `${desk.file}.lock.${process.pid}.b`;
  await Promise.all([writeFile(ended, ''), writeFile(reusedId, '')]);
  await utimes(reusedId, 0, 0);
  expect(await unlock()).toBe('accepted');
});
