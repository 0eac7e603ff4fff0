import { isRoot, StartupError } from '@nross/machine';
import { stat } from 'node:fs/promises';
import { askTool, runTool } from './tools';

export interface Account {
  uid: number;
  gid: number;
}

/** PostgreSQL refuses to run as root, so root borrows an account. Anyone else runs it as themselves. */
export async function borrowAccount(): Promise<Account | undefined> {
  if (!isRoot()) return undefined;
  for (const name of ['postgres', 'nobody']) {
    const [uid, gid] = await Promise.all([askTool('id', ['-u', name]), askTool('id', ['-g', name])]);
    if (uid && gid) return { uid: Number(uid), gid: Number(gid) };
  }
  throw new StartupError(
    'PostgreSQL cannot run as root, and there is no `postgres` or `nobody` account: create one, or run as an ordinary user.',
  );
}

export async function canEnter(account: Account, folder: string): Promise<boolean> {
  return (await askTool('test', ['-x', folder], account)) !== undefined;
}

export async function giveTo(account: Account | undefined, path: string): Promise<void> {
  if (!account || (await stat(path)).uid === account.uid) return;
  await runTool('chown', ['-hR', `${account.uid}:${account.gid}`, path], {
    explain: (complaint) =>
      `PostgreSQL's account cannot be given its files (${complaint}): choose another folder with --data, or run as an ordinary user.`,
  });
}

/**
 * The path by which a process started inside `folder` should name it. The folders above may be closed to a
 * borrowed account, as root's home is. Linux's link to the working folder passes through none of them,
 * so the server needs no privilege and no permission is loosened.
 */
export async function pathFromInside(account: Account | undefined, folder: string): Promise<string> {
  if (account && process.platform === 'linux') return '/proc/self/cwd';
  if (!account || (await canEnter(account, folder))) return folder;
  throw new StartupError(`PostgreSQL's account cannot reach ${folder}: run as an ordinary user.`);
}
