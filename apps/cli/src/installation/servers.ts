import { databaseUrlFor, prepareTransport, provisionDatabase, type TransportSettings } from '@nross/platform';
import { startKafka, startPostgres, startTemporal, StartupError } from '../stack';
import type { DataFolder, InstallationRecord, Secrets } from './data-folder';
import type { Ports } from './ports';
import type { Settings } from './settings';
import type { Shutdown } from './shutdown';

export interface Plan {
  folder: DataFolder;
  record: InstallationRecord;
  settings: Settings;
  secrets: Secrets;
  ports: Ports;
  progress: (line: string) => void;
}

export interface Servers {
  databaseUrl: (owner: keyof Secrets['databasePasswords']) => string;
  temporalAddress: string;
  events: TransportSettings;
  /** Resolves if a local server exits by itself. */
  crashed: Promise<StartupError>;
}

/** Starts each server that the settings do not name, and prepares all three for the services. */
export async function startServers(
  { folder, record, settings, secrets, ports, progress }: Plan,
  shutdown: Shutdown,
): Promise<Servers> {
  const named = settings.servers;
  const at = (port: number) => ({ dataDir: folder.path, port, progress });
  const local = await shutdown.start(
    named.postgres ? undefined : startPostgres(at(ports.postgres)),
    named.temporal ? undefined : startTemporal(at(ports.temporal)),
    named.kafka || record.events !== 'kafka'
      ? undefined
      : startKafka({ ...at(ports.kafka), controllerPort: ports.kafkaController }),
  );
  const [postgres, temporal, kafka] = local;
  const adminUrl = postgres?.url ?? String(named.postgres);
  const databaseUrl: Servers['databaseUrl'] = (owner) =>
    databaseUrlFor(adminUrl, owner, secrets.databasePasswords[owner]);
  const events: TransportSettings =
    record.events === 'kafka'
      ? { kind: 'kafka', brokers: kafka?.brokers ?? named.kafka ?? [] }
      : { kind: 'postgres', url: databaseUrl('events') };

  const explain = (server: string) => (error: unknown) => {
    throw new StartupError(
      `${server} cannot be used (${(error as Error).message}): check "servers" in ${folder.file('settings.json')}.`,
    );
  };
  await provisionDatabase(adminUrl, secrets.databasePasswords).catch(explain('PostgreSQL'));
  await prepareTransport(events).catch(explain(events.kind === 'kafka' ? 'Kafka' : 'PostgreSQL'));
  return {
    databaseUrl,
    events,
    temporalAddress: temporal?.address ?? String(named.temporal),
    crashed: Promise.race(local.flatMap((server) => (server ? [server.crashed] : []))),
  };
}
