import { lookups } from '@nross/contracts';
import { lockDataFolder } from '@nross/local-servers';
import { loopback, requireFreePorts, StartupError } from '@nross/machine';
import { Monitor, openLog, type Log, type Stoppable } from '@nross/platform';
import { Ceremonies } from '../authority/ceremonies';
import { DataFolder, type Endpoints, type InstallationRecord } from '../folder/data-folder';
import { defaultPort, portsFrom } from '../folder/ports';
import type { Settings } from '../folder/settings';
import { type Plan, planOf, readAuthority } from '../plan/plan';
import { startLocalServers } from '../plan/servers';
import { Shutdown } from '../shutdown';
import { type Perform, startAllParts } from './all-parts';

/** An installation whose services are up, and which is not yet announced in `endpoints.json`. */
export interface Started extends Plan {
  gateway: string;
  perform: Perform;
  log: Log;
}

/** What makes a sandbox of a data folder that holds no real installation. */
export interface SandboxHooks {
  /** Lays out a new folder, or one whose first start was cut short. */
  prepare(folder: DataFolder, port: number): Promise<InstallationRecord>;
  found(started: Started): Promise<void>;
  /** Starts what runs beside the services. It is stopped before them. */
  accompany(started: Started): Promise<Stoppable> | undefined;
}

export interface StartOptions {
  data: string;
  port?: number | undefined;
  progress: (line: string) => void;
  /** Ends the start early, once what is under way can be stopped cleanly. */
  signal?: AbortSignal;
  now?: () => Date;
  /** The process's log, if it had to be opened earlier. */
  log?: Log;
  /** Enrols the first officers of a real installation. */
  found?: (started: Started) => Promise<void>;
  sandbox?: SandboxHooks;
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
  {
    data,
    port: wanted,
    progress,
    signal,
    found,
    sandbox: hooks,
    now = () => new Date(),
    log: opened,
  }: StartOptions,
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
  const port = wanted ?? earlier?.port ?? defaultPort;
  const ports = portsFrom(port);
  await requireFreePorts(Object.values(ports));
  const record =
    earlier && (earlier.founded || !sandbox) ? { ...earlier, port } : await hooks?.prepare(folder, port);
  if (!record) throw new StartupError(`There is no installation in ${data}: name its folder with --data.`);

  const plan = await planOf(folder, record);
  // Before any server has started, since these refuse a sandbox's keys, and a host that the root does not permit.
  await readAuthority(plan);
  await new Ceremonies(data).requireHosts();
  const log = opened ?? openLog(folder.file('logs', 'nross.log'), plan.settings.logLevel);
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
  const started = { ...plan, gateway, perform, log };
  if (!record.founded) {
    await (sandbox ? hooks?.found(started) : found?.(started));
    await perform(lookups.watchRoles, {});
  }
  await folder.writeRecord({ ...record, founded: true });
  if (sandbox) await shutdown.start(hooks?.accompany(started));
  await folder.writeEndpoints(endpoints);
  shutdown.add(() => folder.writeEndpoints(undefined));
  return { folder, endpoints, perform, record, settings: plan.settings, crashed };
}
