import type { PolicySettings, ServiceName } from '@nross/contracts';
import type { KeyObject } from 'node:crypto';
import type { Log } from './log';
import type { TemporalSettings } from './temporal/connection';
import type { TransportSettings } from './transport';

/** What every service is started with. */
export interface ServiceSettings {
  listen: { host: string; port: number };
  databaseUrl: string;
  /** The role that owns and migrates the schema, where the service's own may only use it. */
  ownerUrl?: string | undefined;
  events: TransportSettings;
  temporal: TemporalSettings;
  /** Signs this service's calls to the others. */
  signingKey: KeyObject;
  peers: Record<ServiceName, { url: string; publicKey: KeyObject }>;
  policy: PolicySettings;
  now: () => Date;
  log: Log;
}

/** The settings, the clock and the log, for injection. */
export class Context {
  readonly policy: PolicySettings;
  readonly now: () => Date;
  readonly log: Log;

  constructor(
    readonly service: ServiceName,
    readonly settings: ServiceSettings,
  ) {
    this.policy = settings.policy;
    this.now = settings.now;
    this.log = settings.log.child({ service });
  }
}
