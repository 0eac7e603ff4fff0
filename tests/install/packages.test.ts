import { afterAll, expect, test } from '@jest/globals';
import { cacheFolder, packageRoot } from '@nross/machine';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eventually } from '../support/sandbox';
import { softHsm, Workbench } from '../support/workbench';

const outside = mkdtempSync(join(tmpdir(), 'nross install '));
afterAll(() => rmSync(outside, { recursive: true }));

// Nothing of the checkout may help, so the command runs on the machine's own Node.
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  ),
  PATH,
};
const run = (cwd, command, ...words) =>
  execFileSync(command, words, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

let packed;
const tarball = () =>
  (packed ??= join(
    outside,
    run(packageRoot(), 'npm', 'pack', '--pack-destination', outside).trim().split('\n').at(-1),
  ));
const repository = () => `git+${pathToFileURL(packageRoot()).href}`;

const usual = () => ({
  NROSS_CONDA_FORGE: process.env.NROSS_CONDA_FORGE,
  NROSS_CACHE: process.env.NROSS_CACHE,
});
/** PostgreSQL from its npm package, whose install script has not run, and with no earlier copy of it in the cache. */
function repackaged() {
  const cache = join(outside, 'cache');
  chmodSync(outside, 0o755);
  mkdirSync(cache, { mode: 0o755 });
  for (const name of readdirSync(cacheFolder()).filter((one) => one.startsWith('temporal-')))
    symlinkSync(join(cacheFolder(), name), join(cache, name));
  return { NROSS_CONDA_FORGE: 'off', NROSS_CACHE: cache };
}

function useTokens(nross) {
  const bench = new Workbench();
  const token = (...words) =>
    execFileSync(nross, ['token', ...words, '--pkcs11', softHsm], {
      env: { ...env, SOFTHSM2_CONF: bench.env.SOFTHSM2_CONF },
      input: 'factory-1234',
      encoding: 'utf8',
    });
  bench.write({ 'user.csr': token('request', token('initialise').trim()) });
  expect(bench.run('openssl req -in user.csr -noout -verify').output).toMatch(/verify OK/);
  bench.remove();
}

test.each([
  ['the tarball', 11, ['--ignore-scripts'], tarball, repackaged],
  ['the tarball', 12, [], tarball, usual],
  ['a git URL', 11, ['--allow-git=all'], repository, usual],
  ['a git URL', 12, ['--allow-git=all'], repository, usual],
])(
  '%s installs outside the checkout under npm %i with %j, and gives tokens, nross up and nross demo',
  async (name, npm, flags, source, servers) => {
    Object.assign(env, servers());
    const project = join(outside, `${name} ${npm}`);
    const data = join(project, 'data');
    mkdirSync(data, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{}');
    writeFileSync(
      join(data, 'settings.json'),
      JSON.stringify({ samples: false, ...(servers === repackaged && { events: 'postgres' }) }),
    );
    // npm 12 needs a later Node than the command does.
    const packages = [`npm@${npm}`, ...(npm > 11 ? ['node@24'] : [])].map((one) => `--package=${one}`);
    run(project, 'npx', '--yes', ...packages, 'npm', 'install', ...flags, source());

    const nross = join(project, 'node_modules', '.bin', 'nross');
    useTokens(nross);
    const server = spawn(nross, ['up', '--data', data, '--port', '24500'], {
      cwd: project,
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    const ended = once(server, 'exit');
    try {
      const endpoints = await eventually(
        () => JSON.parse(readFileSync(join(data, 'endpoints.json'), 'utf8')),
        240,
      );
      expect(await (await fetch(endpoints.console)).text()).toContain('<title>');
      run(project, nross, 'demo', '--data', data);
      expect(run(join(data, 'demo'), 'openssl', 'verify', '-CAfile', 'chain.pem', 'issued.pem')).toBe(
        'issued.pem: OK\n',
      );
      expect(run(project, nross, 'doctor', '--data', data)).toContain('ok    PostgreSQL');
    } finally {
      server.kill('SIGINT');
      await ended;
    }
  },
  900_000,
);
