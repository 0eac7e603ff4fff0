import { errorCode } from '@nross/machine';
import { connected, type Database } from '@nross/platform';
import { copyFile, mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** What PostgreSQL's manual says to leave out of a base backup. The log is copied last. */
const leftOut = /^(postmaster\.(pid|opts)|pg_internal\.init|pgsql_tmp.*)$/;
const emptied = [
  'pg_wal',
  'pg_replslot',
  'pg_dynshmem',
  'pg_notify',
  'pg_serial',
  'pg_snapshots',
  'pg_stat_tmp',
  'pg_subtrans',
];

/** Copies a running cluster by PostgreSQL's low-level backup API, since the local server has no `pg_basebackup`. */
export function copyCluster(server: Database, cluster: string, target: string): Promise<void> {
  return connected(server, async (db) => {
    // The slot keeps the log from being recycled until this connection closes.
    await db.query(
      `SELECT pg_create_physical_replication_slot('nross_backup_' || pg_backend_pid(), true, true)`,
    );
    await db.query(`SELECT pg_backup_start('nross backup', true)`);
    await copyChanging(cluster, target);
    const { rows } = await db.query<{ labelfile: string }>('SELECT labelfile FROM pg_backup_stop(false)');
    await writeFile(join(target, 'backup_label'), String(rows[0]?.labelfile));
    await copyChanging(join(cluster, 'pg_wal'), join(target, 'pg_wal'));
  });
}

/** A file that goes while it is being copied is no loss: replaying the log would remove it too. */
async function copyChanging(source: string, target: string): Promise<void> {
  await mkdir(target, { recursive: true, mode: 0o700 });
  for (const entry of await readdir(source, { withFileTypes: true })) {
    const [from, to] = [join(source, entry.name), join(target, entry.name)];
    try {
      if (emptied.includes(entry.name)) await mkdir(to, { mode: 0o700 });
      else if (entry.isDirectory()) await copyChanging(from, to);
      else if (!leftOut.test(entry.name)) await copyFile(from, to);
    } catch (error) {
      if (errorCode(error) !== 'ENOENT') throw error;
    }
  }
}
