import { StartupError } from '@nross/machine';
import { askToRestartAll } from '@nross/requests';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, open, readdir, rename, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { create, extract } from 'tar';
import { z } from 'zod';
import { DataFolder } from '../folder/data-folder';
import { readJson, writeJson } from '../folder/json-files';
import { planOf } from '../plan/plan';
import { unusable, withPostgres } from '../plan/servers';
import { copyCluster } from './cluster-copy';
import { Repairs } from './repairs';

const manifest = z.object({
  format: z.literal(1, 'This backup was made by a later version of NRoSS Access.'),
  madeAt: z.iso.datetime(),
});

/** Temporal's and Kafka's data are not backed up, because both are rebuilt from PostgreSQL. */
const notCopied = ['postgresql', 'temporal', 'kafka', 'run', 'logs', 'endpoints.json'];

type Progress = (line: string) => void;

export async function backUp(data: string, file: string, progress: Progress): Promise<void> {
  const plan = await planOf(new DataFolder(data));
  const { folder, settings, record } = plan;
  if (settings.servers.postgres)
    throw new StartupError(
      'This installation’s PostgreSQL is not the local one: back it up with that server’s own tools, as docs/operations.md describes.',
    );
  if (!record.founded)
    throw new StartupError(`The installation in ${data} is unfinished, so there is nothing to back up.`);
  if (resolve(file).startsWith(folder.file('/')))
    throw new StartupError('A backup must outlive the data folder: name a file outside it.');

  const archive = await open(file, 'wx', 0o600);
  const draft = await mkdtemp(`${resolve(file)}.draft-`);
  try {
    await withPostgres(plan, progress, ({ postgres }) =>
      copyCluster(postgres, folder.file('postgresql', 'cluster'), join(draft, 'postgresql', 'cluster')).catch(
        unusable('PostgreSQL'),
      ),
    );
    const others = (await readdir(data)).filter((name) => !notCopied.includes(name));
    for (const name of [...others, join('postgresql', 'password')])
      await cp(folder.file(name), join(draft, name), { recursive: true, dereference: true });
    await writeJson(join(draft, 'backup.json'), { format: 1, madeAt: new Date().toISOString() });
    await pipeline(
      create({ cwd: draft, gzip: { level: 1 } }, ['.']),
      archive.createWriteStream({ flush: true }),
    );
  } catch (error) {
    await rm(file);
    throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** `resent` counts the events that will go to Kafka again, if the installation uses it. */
export async function restore(
  file: string,
  { data, port }: { data: string; port?: number | undefined },
  progress: Progress,
): Promise<{ madeAt: string; resent: number | undefined }> {
  await stat(file).catch(() => {
    throw new StartupError(`There is no ${file}: name a file that "nross backup" made.`);
  });
  if (existsSync(data) && (await readdir(data)).length > 0)
    throw new StartupError(`${data} is not empty: move it aside, or choose another folder with --data.`);
  await mkdir(data, { recursive: true, mode: 0o700 });
  // Inside the folder, which may be a volume of its own.
  const draft = new DataFolder(await mkdtemp(join(data, 'restoring-')));
  try {
    const refuse = (why: string) => new StartupError(`${file} is not a whole backup (${why}): use another.`);
    await extract({ file, cwd: draft.path, strict: true, preserveOwner: false }).catch((error: unknown) => {
      throw refuse((error as Error).message);
    });
    const { madeAt } = (await readJson(draft.file('backup.json'), manifest)) ?? {};
    if (!madeAt) throw refuse('it has no backup.json');
    await rm(draft.file('backup.json'));
    const record = await draft.requireRecord();
    await draft.writeRecord({ ...record, port: port ?? record.port });

    // Starting PostgreSQL replays its log, which also proves the copy.
    const plan = await planOf(draft);
    const resent = await withPostgres(plan, progress, async (servers) => {
      if (plan.settings.servers.temporal) await askToRestartAll(servers.database('requests'));
      return record.events === 'kafka' ? new Repairs(servers).resend() : undefined;
    });
    // The record goes last, so that a restore that is cut short cannot pass for an installation.
    const others = (await readdir(draft.path)).filter((name) => name !== 'installation.json');
    for (const name of [...others, 'installation.json']) await rename(draft.file(name), join(data, name));
    return { madeAt, resent };
  } finally {
    await rm(draft.path, { recursive: true, force: true });
  }
}

/** Uses the installation's PostgreSQL if it runs, and otherwise starts it for the while. */
