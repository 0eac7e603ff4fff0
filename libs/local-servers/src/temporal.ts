import { knock, loopback } from '@nross/machine';
import { Connection } from '@temporalio/client';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { supervise, type Server, type ServerOptions } from './server';
import { temporalCommand } from './temporal-binaries';

const DATABASE = 'temporal.sqlite';

const SETTINGS = [
  'frontend.enableServerVersionCheck=false',
  // One server gains nothing from partitions, and a task in one that has no poller must be forwarded or stored.
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
];

export async function startTemporal({
  dataDir,
  port,
  progress,
}: ServerOptions): Promise<Server & { address: string }> {
  const command = await temporalCommand(progress);

  // Temporal creates its tables only in a new file, so one left by an interrupted first start must go.
  const home = join(dataDir, 'temporal');
  const unfinished = join(home, 'first-start-unfinished');
  if (existsSync(unfinished)) await rm(home, { recursive: true });
  await mkdir(home, { recursive: true, mode: 0o700 });
  if (!existsSync(join(home, DATABASE))) await writeFile(unfinished, '');

  const address = `${loopback}:${port}`;
  const server = await supervise('Temporal', dataDir, {
    command,
    args: [
      ...['server', 'start-dev', '--headless', '--ip', loopback, '--port', String(port)],
      ...['--db-filename', DATABASE, '--sqlite-pragma', 'journal_mode=WAL'],
      ...SETTINGS.flatMap((setting) => ['--dynamic-config-value', setting]),
    ],
    cwd: home,
    // Go's collector runs a quarter as often, for some more memory.
    env: { GOGC: '400', ...process.env },
    async isReady() {
      // gRPC would wait a second after a refused connection.
      await knock(port);
      const connection = Connection.lazy({ address, interceptors: [] });
      try {
        await connection.withDeadline(Date.now() + 2000, () =>
          connection.workflowService.describeNamespace({ namespace: 'default' }),
        );
        return true;
      } finally {
        await connection.close();
      }
    },
  });
  await rm(unfinished, { force: true });
  return { ...server, address };
}
