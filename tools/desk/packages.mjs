// Fetches what only the desk program's build needs, so that `npm ci` downloads none of it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { extract } from 'tar';

const readJson = (/** @type {string} */ file) => JSON.parse(readFileSync(file, 'utf8'));
const pins = readJson('tools/desk/pins.json');
const locked = readJson('package-lock.json').packages;

/**
 * The folder of a package, at the version and with the hash in pins.json or in the lock file.
 * @param {string} name
 */
export function fetchPackage(name) {
  const { version, integrity } = pins[name] ?? locked[`node_modules/${name}`];
  const folder = resolve('.tools', 'desk', `${name.replace('/', '+')}@${version}`);
  if (existsSync(folder)) return folder;

  console.log(`Fetching ${name} ${version}`);
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(partial, { recursive: true });
  const words = ['pack', `${name}@${version}`, '--loglevel=error', '--pack-destination', partial];
  const file = join(partial, execFileSync('npm', words, { encoding: 'utf8' }).trim());
  if (`sha512-${createHash('sha512').update(readFileSync(file)).digest('base64')}` !== integrity)
    throw new Error(`What came as ${name} ${version} does not have the hash that is pinned.`);
  extract({ file, cwd: partial, strip: 1, sync: true, preserveOwner: false });
  rmSync(file);
  renameSync(partial, folder);
  return folder;
}
