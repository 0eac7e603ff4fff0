import { ignoreMissing } from '@nross/files';
import { randomInt, randomUUID } from 'node:crypto';
import { readdir, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { TokenError } from '../token-error';

const PATIENCE_MS = 15_000;
/** Work under a lock takes well under a second. An older claim's process id belongs to somebody else by now. */
const ABANDONED_AFTER_MS = 60_000;

const queues = new Map<string, Promise<unknown>>();

/** Runs `work` alone on a file: in turn within this process, and by a claim file against other processes. */
export function exclusively<T>(path: string, work: () => Promise<T>): Promise<T> {
  const result = (queues.get(path) ?? Promise.resolve()).then(async () => {
    const claim = await acquire(path);
    try {
      return await work();
    } finally {
      await rm(claim, { force: true });
    }
  });
  queues.set(path, result.then(forget, forget));
  return result;
}

/** The queue must not keep a result alive: it may hold a private key. */
const forget = () => undefined;

/** Claim first, then look for rivals. Every claim has its own name, so clearing a dead one harms no live one. */
async function acquire(path: string): Promise<string> {
  const claim = `${path}.lock.${process.pid}.${randomUUID()}`;
  const deadline = performance.now() + PATIENCE_MS;
  do {
    await writeFile(claim, '', { mode: 0o600 });
    if (!(await hasRival(path, claim))) return claim;
    await rm(claim);
    await pause(randomInt(5, 60));
  } while (performance.now() < deadline);
  throw new TokenError('token-busy', 'Another program is using the e-token. Try again in a minute.');
}

async function hasRival(path: string, ownClaim: string): Promise<boolean> {
  const prefix = `${basename(path)}.lock.`;
  for (const name of await readdir(dirname(path))) {
    if (!name.startsWith(prefix) || name === basename(ownClaim)) continue;
    const claim = join(dirname(path), name);
    const written = await stat(claim).catch(ignoreMissing);
    // Withdrawn a moment ago. Its owner may claim again under this name, so it must not be removed.
    if (!written) continue;
    const recent = Date.now() - written.mtimeMs < ABANDONED_AFTER_MS;
    if (recent && isRunning(Number.parseInt(name.slice(prefix.length)))) return true;
    await rm(claim, { force: true });
  }
  return false;
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
