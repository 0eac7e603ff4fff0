import {
  isInUse,
  localPostgresUrl,
  lockDataFolder,
  startKafka,
  startPostgres,
  startTemporal,
} from '@nross/local-servers';
import { loopback, requireFreePorts, StartupError } from '@nross/machine';
import { type ClientTls, type Database, databaseFor, type TransportSettings } from '@nross/platform';
import type { Secrets } from '../folder/data-folder';
import type { TlsFiles } from '../folder/settings';
import type { Shutdown } from '../shutdown';
import type { Plan } from './plan';

export interface Servers {
  /** As its administrator. */
  postgres: Database;
  database: (owner: keyof Secrets['databasePasswords']) => Database;
  temporal: { address: string; namespace: string; tls: ClientTls | undefined; apiKey: string | undefined };
  events: TransportSettings;
}

/** Starts each server that the settings do not name. `crashed` resolves if one exits by itself. */
export async function startLocalServers(
  { folder, record, settings: { servers: named }, ports }: Plan,
  progress: (line: string) => void,
  shutdown: Shutdown,
): Promise<{ crashed: Promise<StartupError> }> {
  const at = (port: number) => ({ dataDir: folder.path, port, progress });
  const local = await shutdown.start(
    named.postgres ? undefined : startPostgres(at(ports.postgres)),
    named.temporal ? undefined : startTemporal(at(ports.temporal)),
    named.kafka || record.events !== 'kafka'
      ? undefined
      : startKafka({ ...at(ports.kafka), controllerPort: ports.kafkaController }),
  );
  return { crashed: Promise.race(local.flatMap((server) => (server ? [server.crashed] : []))) };
}

/** How to reach the three servers, whether they are named in the settings or local. */
export async function serversOf({ folder, record, settings, secrets, ports }: Plan): Promise<Servers> {
  const named = settings.servers;
  const pem = (file: string | undefined) => (file ? folder.readNamed(file) : undefined);
  const read = async (files: TlsFiles | undefined) =>
    files && {
      ca: await pem(files.caFile),
      cert: await pem(files.certificateFile),
      key: await pem(files.keyFile),
    };

  const postgres = {
    url: named.postgres ?? (await localPostgresUrl(folder.path, ports.postgres)),
    tls: await read(named.postgresTls),
  };
  const database: Servers['database'] = (owner) =>
    databaseFor(postgres, owner, secrets.databasePasswords[owner]);
  const kafka = {
    brokers: named.kafka ?? [`${loopback}:${ports.kafka}`],
    tls: await read(named.kafkaTls),
    sasl: named.kafkaSasl,
  };
  return {
    postgres,
    database,
    temporal: {
      address: named.temporal ?? `${loopback}:${ports.temporal}`,
      namespace: named.temporalNamespace,
      tls: await read(named.temporalTls),
      apiKey: named.temporalApiKey,
    },
    events:
      record.events === 'kafka' ? { kind: 'kafka', ...kafka } : { kind: 'postgres', ...database('events') },
  };
}

/** Starts the local PostgreSQL for as long as the work takes, unless it is running or is not the one in use. */
export async function withPostgres<T>(
  plan: Plan,
  progress: (line: string) => void,
  work: (servers: Servers) => Promise<T>,
): Promise<T> {
  const [dataDir, port] = [plan.folder.path, plan.ports.postgres];
  if (plan.settings.servers.postgres || (await isInUse(dataDir))) return work(await serversOf(plan));
  const lock = await lockDataFolder(dataDir);
  try {
    await requireFreePorts([port]);
    const postgres = await startPostgres({ dataDir, port, progress });
    return await serversOf(plan)
      .then(work)
      .finally(() => postgres.stop());
  } finally {
    await lock.release();
  }
}

/** For `catch`: a server's complaint, as a sentence with a remedy. */
export const unusable = (server: string) => (error: unknown) => {
  if (error instanceof StartupError) throw error;
  const { message, code } = error as NodeJS.ErrnoException;
  throw new StartupError(
    `${server} cannot be used (${(message || String(code)).replace(/\s*\n[^]*/, '')}): check that it runs, and "servers" in settings.json.`,
  );
};

export const nameOf = ({ kind }: TransportSettings) => (kind === 'kafka' ? 'Kafka' : 'PostgreSQL');
