import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const nrossFile = fileURLToPath(new URL('../../dist/nross.js', import.meta.url));

/** The tests start the command many times, and most of a start is compiling. */
export const compileCache = fileURLToPath(new URL('../../.nx/compile-cache', import.meta.url));

/** A new data folder, with a space in its path, holding only these settings. */
export function newDataFolder(settings = {}) {
  const folder = join(mkdtempSync(join(tmpdir(), 'nross-')), 'data folder');
  mkdirSync(folder);
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ samples: false, ...settings }));
  return folder;
}

/** Runs the built command, or the one in `file`. `ended` gives its exit code and all that it printed. */
export function nross(words, { file = nrossFile, ...options } = {}) {
  const child = spawn(process.execPath, [file, ...words], {
    stdio: ['ignore', 'pipe', 'pipe'],
    ...options,
    env: { NODE_COMPILE_CACHE: compileCache, ...(options.env ?? process.env) },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, output: () => output, ended: once(child, 'close').then(([code]) => ({ code, output })) };
}

/** Runs `nross up` until it says that it is ready. */
export async function up(folder, port, options) {
  const run = nross(['up', '--data', folder, '--port', String(port)], options);
  await new Promise((resolve, reject) => {
    run.child.stdout.on('data', () => run.output().includes('is ready') && resolve());
    run.ended.then(({ output }) => reject(new Error(`nross up ended:\n${output}`)));
  });
  return { ...run, stop: () => (run.child.kill('SIGINT'), run.ended) };
}
