import { Monitor, openLog, type Stoppable } from '@nross/platform';
import { addDays } from '@nross/policy';
import { foundSandbox } from '../../../sandbox/src/founding';
import { daysOfHistory } from '../../../sandbox/src/sample-office';
import { Office } from '../../../sandbox/src/office';
import { startSandboxWorkstation } from '../../../sandbox/src/workstation';
import { canRunKafka, lockDataFolder, loopback, requireFreePorts, StartupError } from '@nross/local-servers';
import { Ceremonies } from '../authority/ceremonies';
import { DataFolder, type Endpoints, type InstallationRecord } from '../folder/data-folder';
import { planOf, readAuthority, sandboxOrganization } from '../plan/plan';
import { defaultPort, portsFrom } from '../folder/ports';
import { startLocalServers } from '../plan/servers';
import { type Perform, startAllParts } from './all-parts';
import type { Settings } from '../folder/settings';
import { Shutdown } from '../plan/shutdown';

export interface StartOptions {
  data: string;
  port?: number | undefined;
  progress: (line: string) => void;
  /** Ends the start early, once what is under way can be stopped cleanly. */
  signal?: AbortSignal;
  now?: () => Date;
  /** Enrols the first officers of a real installation. */
  found?: (perform: Perform) => Promise<void>;
}

export interface Installation extends Stoppable {
  folder: DataFolder;
  endpoints: Endpoints;
  crashed: Promise<StartupError>;
  record: InstallationRecord;
  settings: Settings;
  perform: Perform;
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
  { data, port: wanted, progress, signal, found, now: present = () => new Date() }: StartOptions,
  shutdown: Shutdown,
) {
  const folder = new DataFolder(data);
  const lock = await lockDataFolder(data);
  shutdown.add(() => lock.release());
  await folder.writeEndpoints(undefined);

  const earlier = await folder.readRecord();
  const sandbox = earlier?.kind !== 'production';
  if (!sandbox && !earlier.founded && !found)
    throw new StartupError(`The installation in ${data} has no officers yet: finish "nross init" first.`);
  // The samples begin a few days back, so that a certificate has expired by now and a pickup was missed.
  let daysBehind = sandbox && !earlier?.founded && (await folder.readSettings()).samples ? daysOfHistory : 0;
  const now = () => addDays(present(), -daysBehind);
  const catchUp = () => void (daysBehind = 0);
  const port = wanted ?? earlier?.port ?? defaultPort;
  const ports = portsFrom(port);
  await requireFreePorts(Object.values(ports));
  const record =
    earlier && (earlier.founded || !sandbox) ? { ...earlier, port } : await newSandbox(folder, port, now());

  const plan = await planOf(folder, record);
  // Before any server has started, since it refuses a sandbox's keys.
  await readAuthority(plan);
  const log = openLog(folder.file('logs', 'nross.log'), plan.settings.logLevel);
  const { crashed } = await startLocalServers(plan, progress, shutdown);
  signal?.throwIfAborted();
  const perform = await startAllParts(
    plan,
    { now, log, monitor: new Monitor(), neighbours: new Map() },
    shutdown,
  );

  const { hosts, pkiUrl } = plan.settings.gateway;
  const host = sandbox || hosts.includes(loopback) ? loopback : String(hosts[0]);
  const gateway = `https://${host.includes(':') ? `[${host}]` : host}:${ports.gateway}`;
  const endpoints = {
    console: sandbox ? `http://${loopback}:${ports.workstation}` : gateway,
    gateway,
    pki: pkiUrl ?? `http://${loopback}:${ports.pki}`,
    events: record.events,
  };
  if (!record.founded)
    await (found
      ? found(perform)
      : foundSandbox({ ...plan, progress, gateway, perform, now, catchUp, signal }));
  await folder.writeRecord({ ...record, founded: true });
  if (sandbox)
    await shutdown.start(
      startSandboxWorkstation(await Office.of(folder, gateway, now), ports.workstation, log),
    );
  await folder.writeEndpoints(endpoints);
  shutdown.add(() => folder.writeEndpoints(undefined));
  return { folder, endpoints, perform, record, settings: plan.settings, crashed };
}

async function newSandbox(folder: DataFolder, port: number, now: Date): Promise<InstallationRecord> {
  const events = await chooseTransport(await folder.readSettings());
  const record = await folder.prepare({
    kind: 'sandbox',
    organization: sandboxOrganization,
    port,
    events,
  });
  await new Ceremonies(folder.path, now).rollOver({ key: 'p-256' }, undefined);
  return record;
}

export async function chooseTransport({ events, servers }: Settings): Promise<Endpoints['events']> {
  return events ?? (servers.kafka || (await canRunKafka()) ? 'kafka' : 'postgres');
}
