import { afterAll, expect, test } from '@jest/globals';
import { packageRoot } from '@nross/machine';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eventually } from '../support/sandbox';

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

const sources = {
  'the tarball': () =>
    join(outside, run(packageRoot(), 'npm', 'pack', '--pack-destination', outside).trim().split('\n').at(-1)),
  'a git URL': () => `git+${pathToFileURL(packageRoot()).href}`,
};

test.each(Object.keys(sources))(
  '%s installs outside the checkout, and gives nross up and nross demo',
  async (name) => {
    const project = join(outside, name);
    const data = join(project, 'data');
    mkdirSync(data, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{}');
    writeFileSync(join(data, 'settings.json'), '{ "samples": false }');
    run(project, 'npm', 'install', sources[name]());

    const nross = join(project, 'node_modules', '.bin', 'nross');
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
