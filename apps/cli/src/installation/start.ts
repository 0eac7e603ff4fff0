import { openLog, type Stoppable } from '@nross/platform';
import { addDays } from '@nross/policy';
import { foundSandbox } from '../sandbox/founding';
import { daysOfHistory } from '../sandbox/sample-office';
import { Office } from '../sandbox/office';
import { startSandboxWorkstation } from '../sandbox/workstation';
import { canRunKafka, lockDataFolder, requireFreePorts, type StartupError } from '../stack';
import { DataFolder, type Endpoints } from './data-folder';
import { defaultPort, loopback, portsFrom } from './ports';
import { startServers } from './servers';
import { startServices } from './services';
import type { Settings } from './settings';
import { Shutdown } from './shutdown';

export interface StartOptions {
  data: string;
  port?: number | undefined;
  progress: (line: string) => void;
  /** Ends the start early, once what is under way can be stopped cleanly. */
  signal?: AbortSignal;
  now?: () => Date;
}

export interface Installation extends Stoppable {
  folder: DataFolder;
  endpoints: Endpoints;
  crashed: Promise<StartupError>;
}

/** Runs a whole installation in this process: servers, services and worker. */
export async function startInstallation(options: StartOptions): Promise<Installation> {
  const shutdown = new Shutdown();
  try {
    return { ...(await start(options, shutdown)), stop: () => shutdown.stop() };
  } catch (error) {
    await shutdown.stop();
    throw error;
  }
}

async function start(
  { data, port: wanted, progress, signal, now: present = () => new Date() }: StartOptions,
  shutdown: Shutdown,
) {
  const folder = new DataFolder(data);
  const lock = await lockDataFolder(data);
  shutdown.add(() => lock.release());
  await folder.writeEndpoints(undefined);

  const earlier = await folder.readRecord();
  // The samples begin a few days back, so that a certificate has expired by now and a pickup was missed.
  let daysBehind = !earlier?.founded && (await folder.readSettings()).samples ? daysOfHistory : 0;
  const now = () => addDays(present(), -daysBehind);
  const catchUp = () => void (daysBehind = 0);
  const port = wanted ?? earlier?.port ?? defaultPort;
  const ports = portsFrom(port);
  await requireFreePorts(Object.values(ports));
  const record = earlier?.founded
    ? { ...earlier, port }
    : await folder.prepareSandbox(
        { port, events: await chooseTransport(await folder.readSettings()) },
        now(),
      );

  const plan = {
    folder,
    record,
    ports,
    progress,
    settings: await folder.readSettings(),
    secrets: await folder.readSecrets(),
  };
  const log = openLog(folder.file('logs', 'nross.log'), plan.settings.logLevel);
  const servers = await startServers(plan, shutdown);
  signal?.throwIfAborted();
  const perform = await startServices(plan, servers, { now, log }, shutdown);

  const gateway = `https://${loopback}:${ports.gateway}`;
  const endpoints = {
    console: `http://${loopback}:${ports.workstation}`,
    gateway,
    pki: `http://${loopback}:${ports.pki}`,
    events: record.events,
  };
  if (!record.founded) await foundSandbox({ ...plan, gateway, perform, now, catchUp, signal });
  await folder.writeRecord({ ...record, founded: true });
  await shutdown.start(
    startSandboxWorkstation(await Office.of(folder, gateway, now), ports.workstation, log),
  );
  await folder.writeEndpoints(endpoints);
  shutdown.add(() => folder.writeEndpoints(undefined));
  return { folder, endpoints, crashed: servers.crashed };
}

async function chooseTransport({ events, servers }: Settings): Promise<Endpoints['events']> {
  return events ?? (servers.kafka || (await canRunKafka()) ? 'kafka' : 'postgres');
}
