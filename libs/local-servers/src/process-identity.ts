import { errorCode } from '@nross/machine';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

const GRACE_MS = 10_000;

/**
 * Names a running process by its id and the moment it began, because ids are used again.
 * The result is fit for a file name; it is undefined once the process has ended.
 */
export function identify(pid: number): string | undefined {
  const birth = process.platform === 'linux' ? birthFromProc(pid) : birthFromPs(pid);
  return birth && `${pid}-${birth}`;
}

export const pidOf = (identity: string): number => Number.parseInt(identity, 10);

export const isRunning = (identity: string): boolean => identify(pidOf(identity)) === identity;

/** Asks a process to end, kills it if it lingers, and returns when it is gone. */
export async function endProcess(identity: string, signal: NodeJS.Signals): Promise<void> {
  for (const next of [signal, 'SIGKILL']) {
    if (!isRunning(identity)) return;
    try {
      process.kill(pidOf(identity), next);
    } catch (error) {
      if (errorCode(error) !== 'ESRCH') throw error;
    }
    const deadline = Date.now() + GRACE_MS;
    while (isRunning(identity) && Date.now() < deadline) await sleep(25);
  }
}

function birthFromProc(pid: number): string | undefined {
  let stat;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch {
    return undefined;
  }
  // The command, in parentheses, may itself hold spaces and parentheses.
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  const [state, threads, ticksSinceBoot] = [fields[0], fields[17], fields[19]];
  // A zombie holds its ports and files until its last thread is gone.
  if (state === 'Z' && Number(threads) <= 1) return undefined;
  return [ticksSinceBoot, readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()].join('-');
}

function birthFromPs(pid: number): string | undefined {
  const { status, stdout } = spawnSync('ps', ['-o', 'stat=', '-o', 'lstart=', '-p', String(pid)], {
    encoding: 'utf8',
    env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' },
  });
  if (status !== 0) return undefined;
  const [state, ...began] = stdout.trim().split(/[\s:]+/);
  return state?.startsWith('Z') ? undefined : began.join('-');
}
