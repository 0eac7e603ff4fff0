import { loopback } from '@nross/machine';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { createOnce } from './install';
import { borrowAccount, giveTo, pathFromInside } from './postgres-account';
import { postgresBinaries } from './postgres-binaries';
import { supervise, type Server, type ServerOptions } from './server';
import { runTool } from './tools';

export async function localPostgresUrl(dataDir: string, port: number): Promise<string> {
  const password = (await readFile(join(dataDir, 'postgresql', 'password'), 'utf8')).trim();
  return `postgres://postgres:${password}@${loopback}:${port}/postgres`;
}

export async function startPostgres({
  dataDir,
  port,
  progress,
}: ServerOptions): Promise<Server & { url: string }> {
  const account = await borrowAccount();
  const binaries = await postgresBinaries(account, progress);
  // The caller's PG* variables and locale must not shape the cluster.
  const runAs = { ...account, env: { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' } };

  const home = resolve(dataDir, 'postgresql');
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  await createOnce(home, async (draft) => {
    const cluster = join(draft, 'cluster');
    await mkdir(cluster, { mode: 0o700 });
    await writeFile(join(draft, 'password'), randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    await giveTo(account, draft);
    await runTool(
      join(binaries, 'initdb'),
      [
        ...['--pgdata', await pathFromInside(account, cluster)],
        ...['--username=postgres', '--pwfile=../password', '--auth=scram-sha-256'],
        ...['--encoding=UTF8', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'],
      ],
      {
        ...runAs,
        cwd: cluster,
        explain: (complaint) =>
          `PostgreSQL could not prepare ${home} (${complaint}): mend that, or choose another folder with --data.`,
      },
    );
  });

  const cluster = join(home, 'cluster');
  await giveTo(account, home);
  await disownStaleLock(cluster);
  const url = await localPostgresUrl(dataDir, port);

  const server = await supervise('PostgreSQL', dataDir, {
    ...runAs,
    command: join(binaries, 'postgres'),
    args: [
      ...['-D', await pathFromInside(account, cluster), '-h', loopback, '-p', String(port)],
      ...['--unix_socket_directories=', '--max_connections=200'],
    ],
    cwd: cluster,
    async isReady() {
      const client = new pg.Client({ connectionString: url, ssl: false, connectionTimeoutMillis: 2000 });
      await client.on('error', () => undefined).connect();
      await client.end();
      return true;
    },
  });
  return { ...server, url };
}

/**
 * After a kill, the id in PostgreSQL's lock file may be a zombie's or a stranger's, and it would refuse to
 * start. It disregards its parent's id. Deleting the file would also drop its check for surviving backends.
 */
async function disownStaleLock(cluster: string): Promise<void> {
  const file = join(cluster, 'postmaster.pid');
  if (!existsSync(file)) return;
  await writeFile(file, (await readFile(file, 'utf8')).replace(/^.*/, String(process.pid)));
}
