import type { ServiceName } from '@nross/contracts';
import { requireFreePorts, StartupError } from '@nross/machine';
import { Monitor, openLog } from '@nross/platform';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { join } from 'node:path';
import type { z } from 'zod';
import { DataFolder } from '../folder/data-folder';
import { readJson, writeJson } from '../folder/json-files';
import { planOf } from '../plan/plan';
import { serversOf } from '../plan/servers';
import { Shutdown } from '../shutdown';
import { deploymentRecord, migrationConfig, partConfig } from './config';
import { migrationConfigOf, partConfigsOf } from './configure';
import { migrateAll } from './schemas';
import { startServicePart, startWorkerPart } from './start-part';

const servicePort = 8443;

export interface ServeOptions {
  config: string;
  listen: string;
  port?: number;
}

export async function configure(data: string, out: string): Promise<void> {
  const plan = await planOf(new DataFolder(data));
  const { record, settings, folder } = plan;
  if (!record.founded)
    throw new StartupError(`The installation in ${data} has no officers yet: finish "nross init" first.`);
  const { postgres, temporal, kafka } = settings.servers;
  const needed = {
    'servers.postgres': postgres,
    'servers.temporal': temporal,
    'servers.kafka': kafka ?? record.events === 'postgres',
    'gateway.pkiUrl': settings.gateway.pkiUrl,
  };
  const missing = Object.entries(needed).flatMap(([name, value]) => (value ? [] : name));
  if (missing.length > 0)
    throw new StartupError(
      `A deployment has no local servers: set ${missing.join(', ')} in ${folder.file('settings.json')}.`,
    );

  const servers = await serversOf(plan);
  const urlsOf = (name: ServiceName) =>
    name === 'gateway' ? [] : (settings.services[name] ?? [`https://${name}:${servicePort}`]);
  const parts = await partConfigsOf(plan, servers, urlsOf);
  for (const config of [migrationConfigOf(plan, servers), ...parts])
    await writeJson(join(out, `${config.part}.json`), config);
  const certificates = parts.flatMap((config) => ('tls' in config && config.tls?.cert) || []);
  await writeJson(folder.file('deployment.json'), { format: 1, certificates } satisfies z.input<
    typeof deploymentRecord
  >);
}

/** Returns the migrations that it ran. */
export async function migrate(file: string): Promise<string[]> {
  return migrateAll(await readConfig(file, migrationConfig));
}

/** Runs one part until the signal from `interruption` aborts. That is given a way to log that it does. */
export async function serve(
  name: string,
  { config: file, listen: host, port = servicePort }: ServeOptions,
  interruption: (announce: () => void) => AbortSignal,
): Promise<void> {
  const config = await readConfig(file, partConfig);
  if (config.part !== name)
    throw new StartupError(`${file} is for ${config.part}: give ${name} its own file.`);
  if (!isIP(host)) throw new StartupError('Give --listen an IP address, such as 0.0.0.0.');
  if (config.kind === 'sandbox' && !host.startsWith('127.'))
    throw new StartupError(
      'A sandbox listens on loopback only: leave --listen out, or make a real installation with "nross init".',
    );
  await requireFreePorts([port, port + 1, port + 2], host);

  const log = openLog(undefined, config.logLevel);
  const interrupted = once(
    interruption(() => log.info('Stopping')),
    'abort',
  );
  const runtime = { now: () => new Date(), log, monitor: new Monitor(), neighbours: new Map() };
  const shutdown = new Shutdown();
  await shutdown.start(
    config.part === 'worker'
      ? startWorkerPart(config, runtime)
      : startServicePart(config, { host, port, pkiPort: port + 1 }, runtime),
  );
  await shutdown.start(runtime.monitor.listen({ host, port: port + 2 }));
  log.info({ service: name, host, port }, 'Ready');
  await interrupted;
  await shutdown.stop();
}

async function readConfig<S extends z.ZodType>(file: string, schema: S): Promise<z.output<S>> {
  const config = await readJson(file, schema);
  if (!config) throw new StartupError(`There is no ${file}: write it with "nross configure".`);
  return config;
}
