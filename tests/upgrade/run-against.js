import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));

export const today = { root: pathOf('../..') };

/**
 * Runs a script of this folder on plain Node, against the source and the packages of a release or of `today`.
 * Returns the JSON that it prints.
 */
export async function runAgainst(version, script, ...words) {
  if (!existsSync(join(version.root, 'dist', 'nross.js')))
    throw new Error(
      `${version.root} is not built: run "npm run setup" and "node tools/install-releases.mjs".`,
    );
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [pathOf('bundle-and-run.js'), JSON.stringify(version), pathOf(script), ...words],
    { cwd: version.root, maxBuffer: Infinity, timeout: 900_000 },
  );
  return JSON.parse(stdout);
}
