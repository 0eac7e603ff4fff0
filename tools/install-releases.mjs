// Builds each release from its own commit and lock file, once, for the upgrade tests.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { releases } from '../tests/upgrade/releases.js';

const checkout = new URL('..', import.meta.url);

/** @param {string} commit */
const has = (commit) =>
  spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: checkout }).status === 0;

for (const { version, commit, root: folder } of releases) {
  const built = join(folder, `built-from-${commit}`);
  if (existsSync(built)) continue;

  if (!has(commit)) spawnSync('git', ['fetch', '--unshallow'], { cwd: checkout, stdio: 'inherit' });
  if (!has(commit)) {
    console.error(
      `The upgrade tests build release ${version} from commit ${commit}, which this checkout lacks: run them in a clone with the whole history.`,
    );
    process.exit(1);
  }

  console.log(`Building release ${version}…`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const input = execFileSync('git', ['archive', commit], { cwd: checkout, maxBuffer: Infinity });
  execFileSync('tar', ['-x', '-f', '-'], { cwd: folder, input });
  // Under a task of this checkout's Nx, its variables would point the release's Nx at this checkout.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NX_')));
  // The release's `prepare` script builds it.
  const install = ['ci', '--include=dev', '--ignore-scripts=false', '--loglevel=error'];
  execFileSync('npm', install, { cwd: folder, env, stdio: 'inherit' });
  writeFileSync(built, '');
}
