import type { Installation } from '@nross/installation/start';
import { defaultDataFolder, packageRoot } from '@nross/machine';
import { startWithSandbox } from '@nross/sandbox/start';
import { startWorkstation } from '@nross/workstation';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { interruption } from './interruption';
import type { PlaceOptions } from './options';

export async function up(options: PlaceOptions): Promise<void> {
  // On a machine with memory to spare, V8 lets its heaps grow to several times what is live.
  setFlagsFromString('--heap-growing-percent=30 --max-semi-space-size=8');
  const signal = interruption();
  const interrupted = once(signal, 'abort').then(() => undefined);
  const installation = await startWithSandbox({
    ...options,
    signal,
    startWorkstation,
    progress: console.log,
  }).catch((error: unknown) => {
    if (signal.aborted) process.exit(130);
    throw error;
  });
  console.log(welcome(installation));

  const crash = await Promise.race([interrupted, installation.crashed]);
  await installation.stop();
  if (crash) throw crash;
  console.log('Stopped.');
  process.exit(0);
}

function welcome(installation: Installation): string {
  const { folder, endpoints, record } = installation;
  const events =
    endpoints.events === 'kafka'
      ? 'Kafka'
      : 'a PostgreSQL table (Kafka needs Java 17 and Maven when a data folder is first made)';
  return `
NRoSS Access is ready.${record.kind === 'sandbox' ? ' This is a SANDBOX: its people and banks are made up.' : ''}

  Open     ${endpoints.console}
  Data     ${folder.path}
  Events   ${events}

Ctrl-C stops everything.${advice(installation)}`;
}

function advice({ folder, record, settings }: Installation): string {
  if (record.kind === 'sandbox') {
    const where =
      folder.path === defaultDataFolder() ? '' : ` --data '${folder.path.replaceAll("'", `'\\''`)}'`;
    const inCheckout = existsSync(join(packageRoot(), 'nx.json'));
    const command = inCheckout ? `npm run demo${where && ' --'}` : 'npx nross demo';
    return ` To see a request travel, run this in another terminal:\n\n  ${command}${where}`;
  }
  if (settings.servers.temporal) return '';
  return '\nWARNING: workflows run on Temporal’s development server. For service, set "servers.temporal" to a cluster.';
}
