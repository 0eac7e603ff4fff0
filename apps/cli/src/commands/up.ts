import { once } from 'node:events';
import { startInstallation, type Installation } from '../installation/start';
import type { PlaceOptions } from '../main';
import { defaultDataFolder } from '../stack';
import { interruption } from './interruption';

export async function up(options: PlaceOptions): Promise<void> {
  const signal = interruption();
  const interrupted = once(signal, 'abort').then(() => undefined);
  const installation = await startInstallation({ ...options, signal, progress: console.log }).catch(
    (error: unknown) => {
      if (signal.aborted) process.exit(130);
      throw error;
    },
  );
  console.log(welcome(installation));

  const crash = await Promise.race([interrupted, installation.crashed]);
  await installation.stop();
  if (crash) throw crash;
  console.log('Stopped.');
  process.exit(0);
}

function welcome({ folder, endpoints }: Installation): string {
  const events =
    endpoints.events === 'kafka'
      ? 'Kafka'
      : 'a PostgreSQL table (Kafka needs Java 17 and Maven when a data folder is first made)';
  const where =
    folder.path === defaultDataFolder() ? '' : ` -- --data '${folder.path.replaceAll("'", `'\\''`)}'`;
  return `
NRoSS Access is ready. This is a SANDBOX: its people and banks are made up.

  Open     ${endpoints.console}
  Data     ${folder.path}
  Events   ${events}

Ctrl-C stops everything. To see a request travel, run this in another terminal:

  npm run demo${where}`;
}
