import type { PolicySettings, ServiceName } from '@nross/contracts';
import { BusinessCalendar } from '@nross/policy';
import type { KeyObject } from 'node:crypto';
import type { Operations } from './calls/operations';
import type { Database } from './database/connection';
import type { Log } from './log';
import type { TemporalSettings } from './temporal/connection';
import type { TransportSettings } from './transport';
import type { ServerTls } from './tls';
import type { Monitor } from './watching/monitor';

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
  /** The services that run in this process, and are called without a socket. */
  neighbours: Map<ServiceName, Pick<Operations, 'perform'>>;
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
