import { errorCode, StartupError } from '@nross/machine';
import { mkdir, mkdtemp, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { identify, isRunning, pidOf } from './process-identity';
import { endLeftoverServers } from './server';

/** Creates the data folder, claims it for this process, and ends the servers of a supervisor that died. */
export async function lockDataFolder(dataDir: string): Promise<{ release(): Promise<void> }> {
  const self = identify(process.pid);
  if (!self) throw new StartupError('The servers run only on Linux and macOS: on Windows, use WSL.');

  const lock = join(dataDir, 'run', 'lock');
  let claim;
  try {
    await mkdir(lock, { recursive: true, mode: 0o700 });
    claim = await mkdtemp(`${lock}-`);
  } catch (error) {
    throw new StartupError(
      `The data folder ${dataDir} cannot be written (${String(errorCode(error))}): choose another with --data.`,
    );
  }

  // The lock is a folder with one file, named for its holder. A rename replaces only an empty folder,
  // and a dead holder's file is removed by its own name, so no rival can remove a live holder's.
  try {
    await writeFile(join(claim, self), '');
    while (!(await replaceIfEmpty(lock, claim))) {
      for (const holder of await readdir(lock)) {
        if (isRunning(holder)) {
          throw new StartupError(
            `NRoSS Access is already running on ${dataDir} as process ${pidOf(holder)}: stop it, or choose another folder with --data.`,
          );
        }
        await rm(join(lock, holder), { force: true });
      }
    }
  } finally {
    await rm(claim, { recursive: true, force: true });
  }

  await endLeftoverServers(dataDir);
  return { release: () => rm(join(lock, self), { force: true }) };
}

export async function isInUse(dataDir: string): Promise<boolean> {
  return (await readdir(join(dataDir, 'run', 'lock')).catch(() => [])).some(isRunning);
}

async function replaceIfEmpty(folder: string, replacement: string): Promise<boolean> {
  try {
    await rename(replacement, folder);
    return true;
  } catch (error) {
    if (errorCode(error) === 'ENOTEMPTY' || errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}
