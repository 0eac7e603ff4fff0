import { cacheFolder, errorCode, packageRoot, StartupError } from '@nross/machine';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readdir, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { runTool } from './tools';

const ABANDONED_AFTER_MS = 3_600_000;

/** A file of `deploy/local`, which pins the servers' versions. */
export const readPins = (file: string): string =>
  readFileSync(join(packageRoot(), 'deploy', 'local', file), 'utf8');

/** The line of such a file that starts so, joined to those that continue it. */
export function readPin(file: string, start: string): string {
  const lines = readPins(file)
    .replace(/\\\r?\n/g, '')
    .split(/\r?\n/);
  const pin = lines.find((line) => line.startsWith(start));
  if (!pin) throw new Error(`No line of ${file} starts with ${start}`);
  return pin;
}

/** Where a server is cached. The name follows its pins, so changing them installs afresh. */
export function cacheEntry(name: string, pins: string, cache = cacheFolder()): string {
  const digest = createHash('sha256').update([pins, process.platform, process.arch].join()).digest('hex');
  return join(cache, `${name}-${digest.slice(0, 12)}`);
}

export async function openCache(cache: string): Promise<void> {
  try {
    // Whatever the umask, PostgreSQL's account must be able to enter a cache that we create.
    if (await mkdir(cache, { recursive: true })) await chmod(cache, 0o755);
    await rm(await mkdtemp(join(cache, 'probe-')), { recursive: true });
  } catch (error) {
    throw new StartupError(
      `The cache ${cache} cannot be written (${String(errorCode(error))}): set NROSS_CACHE to a folder that can.`,
    );
  }
}

/** Lets a borrowed account run what is in a folder, and nobody else change it. */
export const openToEveryone = (folder: string): Promise<void> =>
  runTool('chmod', ['-R', 'a+rX,go-w', folder], {
    explain: (complaint) =>
      `The cache's permissions could not be set (${complaint}): set NROSS_CACHE to another folder.`,
  });

export async function install(entry: string, fill: (draft: string) => Promise<void>): Promise<void> {
  if (existsSync(entry)) return;
  await openCache(dirname(entry));
  await createOnce(entry, fill);
}

/** Fills a draft and renames it into place, so the folder is either whole or absent. */
export async function createOnce(folder: string, fill: (draft: string) => Promise<void>): Promise<void> {
  if (existsSync(folder)) return;
  const prefix = `${folder}.draft-`;
  await removeAbandonedDrafts(prefix);
  const draft = await mkdtemp(prefix);
  try {
    await fill(draft);
    await rename(draft, folder);
  } catch (error) {
    // Another process may have finished the same work first.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

async function removeAbandonedDrafts(prefix: string): Promise<void> {
  for (const name of await readdir(dirname(prefix))) {
    if (!name.startsWith(basename(prefix))) continue;
    const draft = join(dirname(prefix), name);
    const status = await stat(draft).catch(() => undefined);
    if (status && Date.now() - status.mtimeMs > ABANDONED_AFTER_MS) {
      await rm(draft, { recursive: true, force: true });
    }
  }
}
