import type { AnyOperation, PolicySettings, Principal, ServiceName } from '@nross/contracts';
import { BusinessCalendar } from '@nross/policy';
import type { KeyObject } from 'node:crypto';
import type { Log } from '../runtime/log';
import type { Monitor } from '../monitoring/monitor';
import type { Database, ServerTls, TemporalSettings, TransportSettings } from './servers';

/** Who is calling an endpoint. */
export interface Caller extends Principal {
  idempotencyKey?: string | undefined;
  /** The network address that the call came from. */
  address?: string | undefined;
}

/** A service that runs in this process, and is called without a socket. */
export interface Neighbour {
  perform(operation: AnyOperation, input: unknown, caller?: Caller): Promise<unknown>;
}

/** What every service is started with. */
export interface ServiceSettings {
  listen: { host: string; port: number };
  /** Without it the service speaks plain HTTP, which is for loopback only. */
  tls?: ServerTls | undefined;
  database: Database;
  events: TransportSettings;
  /** Only for a service that has activities: the payload key would let any other forge an approval. */
  temporal?: TemporalSettings | undefined;
  /** Signs this service's calls to the others. */
  signingKey: KeyObject;
  peers: Record<ServiceName, { urls: string[]; publicKey: KeyObject }>;
  /** The root that the peers' TLS certificates lead to, as PEM. */
  peersRoot?: string | undefined;
  neighbours: Map<ServiceName, Neighbour>;
  monitor: Monitor;
  policy: PolicySettings;
  now: () => Date;
  log: Log;
}

/** The settings, the clock and the log, for injection. */
export class Context {
  readonly policy: PolicySettings;
  /** Knows the time zone and the usual week, but no holidays. */
  readonly calendar: BusinessCalendar;
  readonly now: () => Date;
  readonly log: Log;

  constructor(
    readonly service: ServiceName,
    readonly settings: ServiceSettings,
  ) {
    this.policy = settings.policy;
    this.calendar = new BusinessCalendar(settings.policy.week);
    this.now = settings.now;
    this.log = settings.log.child({ service });
  }
}
