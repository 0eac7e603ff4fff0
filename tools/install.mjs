// Installs the dependencies unless node_modules already holds what the lock file names.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';

/** @param {string} file */
const changedAt = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.log('Installing dependencies…');
  process.exitCode =
    spawnSync('npm ci --include=dev --loglevel=error', { shell: true, stdio: 'inherit' }).status ?? 1;
}
