import { StartupError } from '@nross/machine';
import { spawn, type SpawnOptions } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { endProcess, identify } from './process-identity';

export interface ServerOptions {
  dataDir: string;
  port: number;
  progress: (line: string) => void;
}

export interface Server {
  stop(): Promise<void>;
  /** Resolves only if the server exits without `stop()`. */
  crashed: Promise<StartupError>;
}

/** PostgreSQL takes SIGTERM as "wait for every client to leave". */
const STOP_SIGNALS = { PostgreSQL: 'SIGINT', Temporal: 'SIGTERM', Kafka: 'SIGTERM' } as const;
const READY_WITHIN_S = 120;

type ServerName = keyof typeof STOP_SIGNALS;

interface Launch extends Pick<SpawnOptions, 'cwd' | 'env' | 'uid' | 'gid'> {
  command: string;
  args: string[];
  /** Polled until it gives true. A rejection means "not yet". */
  isReady: (logFile: string) => Promise<boolean>;
}

/** Holds an empty file for each running server, named for its identity. */
const recordFolder = (dataDir: string, name: string) => join(dataDir, 'run', name.toLowerCase());

export async function endLeftoverServers(dataDir: string): Promise<void> {
  await Promise.all(
    Object.entries(STOP_SIGNALS).map(async ([name, signal]) => {
      const records = recordFolder(dataDir, name);
      for (const identity of existsSync(records) ? await readdir(records) : []) {
        await endProcess(identity, signal);
        await rm(join(records, identity), { force: true });
      }
    }),
  );
}

/** Starts a server, records it in the data folder, and returns when it is ready. */
export async function supervise(
  name: ServerName,
  dataDir: string,
  { command, args, isReady, ...options }: Launch,
): Promise<Server> {
  const records = recordFolder(dataDir, name);
  mkdirSync(records, { recursive: true, mode: 0o700 });
  const logFile = resolve(dataDir, 'logs', `${name.toLowerCase()}.log`);
  const log = openLog(logFile);

  // In a process group of its own, Ctrl-C misses it, and the supervisor chooses the order of stopping.
  const child = spawn(command, args, { ...options, detached: true, stdio: ['ignore', log, log] });
  const identity = child.pid === undefined ? undefined : identify(child.pid);
  if (identity) writeFileSync(join(records, identity), '');
  closeSync(log);

  const stopWithSupervisor = () => child.kill(STOP_SIGNALS[name]);
  process.once('exit', stopWithSupervisor);

  let stopping: Promise<void> | undefined;
  const crashed = new Promise<StartupError>((report) => {
    const ended = (cause: string) => {
      process.off('exit', stopWithSupervisor);
      if (stopping) return;
      report(new StartupError(`${name} stopped (${cause}): see ${logFile} for the cause, then start again.`));
    };
    child.once('error', (error) => ended(error.message));
    child.once('exit', (code, signal) => ended(signal ?? `exit code ${String(code)}`));
  });
  const end = async () => {
    if (!identity) return;
    await endProcess(identity, STOP_SIGNALS[name]);
    await rm(join(records, identity), { force: true });
  };
  const server = { crashed, stop: () => (stopping ??= end()) };

  const deadline = Date.now() + READY_WITHIN_S * 1000;
  while (Date.now() < deadline) {
    const outcome = await Promise.race([crashed, isReady(logFile).catch(() => false)]);
    if (outcome instanceof StartupError) throw outcome;
    if (outcome) return server;
    await sleep(50);
  }
  await server.stop();
  throw new StartupError(
    `${name} was not ready after ${READY_WITHIN_S} s: see ${logFile} for the cause, then start again.`,
  );
}

/** The last run's log is kept, since it tells why that run ended. */
function openLog(file: string): number {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  if (existsSync(file)) renameSync(file, `${file}.1`);
  return openSync(file, 'a', 0o600);
}
