import { audit } from '@nross/audit';
import { certificateAuthority, openAuthority } from '@nross/certificate-authority';
import { gateway } from '@nross/gateway';
import { identity } from '@nross/identity';
import { packageRoot } from '@nross/machine';
import { notifications } from '@nross/notifications';
import {
  namespaceIdOf,
  type RunningService,
  type ServiceDefinition,
  type ServiceSettings,
  startService,
  type Stoppable,
} from '@nross/platform';
import { profiles } from '@nross/profiles';
import { requests } from '@nross/requests';
import { startWorkflowWorker } from '@nross/workflows';
import { createPrivateKey, createPublicKey, X509Certificate } from 'node:crypto';
import { join } from 'node:path';
import { authoritySecret } from '../folder/data-folder';
import type { PartConfig, ServiceConfig } from './config';
import { requireSchema } from './schemas';

/** What the parts of one process share. */
export type Runtime = Pick<ServiceSettings, 'now' | 'log' | 'monitor' | 'neighbours'>;

export interface Address {
  host: string;
  port: number;
  /** Only the gateway opens it. */
  pkiPort: number;
}

type WorkerConfig = Extract<PartConfig, { part: 'worker' }>;

const withKey = ({ payloadKey, ...rest }: WorkerConfig['temporal']) => ({
  ...rest,
  payloadKey: Buffer.from(payloadKey, 'base64'),
});

export function startWorkerPart({ temporal }: WorkerConfig, { log, monitor }: Runtime): Promise<Stoppable> {
  monitor.need(() => namespaceIdOf(temporal));
  monitor.reportServer('worker', 'temporal', () => namespaceIdOf(temporal));
  const bundle = join(packageRoot(), 'dist', 'workflows.js');
  return startWorkflowWorker(withKey(temporal), bundle, log.child({ service: 'worker' }));
}

export async function startServicePart(
  config: ServiceConfig,
  address: Address,
  runtime: Runtime,
): Promise<RunningService> {
  const { part, kind, database, events, temporal, tls, policy, peersRoot } = config;
  await requireSchema(part, database, kind);
  const peers = Object.entries(config.peers).map(([name, { urls, publicKey }]) => [
    name,
    { urls, publicKey: createPublicKey(publicKey) },
  ]);
  return startService(await definitionOf(config, address), {
    ...runtime,
    ...{ database, events, tls, policy, peersRoot },
    listen: { host: address.host, port: address.port },
    temporal: temporal && withKey(temporal),
    signingKey: createPrivateKey(config.signingKey),
    peers: Object.fromEntries(peers) as ServiceSettings['peers'],
  });
}

async function definitionOf(config: ServiceConfig, { host, pkiPort }: Address): Promise<ServiceDefinition> {
  switch (config.part) {
    case 'certificate-authority':
      return certificateAuthority(
        await openAuthority(config.authority, config.passphrase ?? authoritySecret(), config.pkiUrl),
      );
    case 'notifications':
      return notifications(config.mail);
    case 'gateway': {
      const { tls, limits, proxyFingerprints, proxyIssuers, workstationUrl } = config;
      return gateway({
        ...{ tls, limits, proxyFingerprints, proxyIssuers, workstationUrl },
        // The newest root comes first, and only the first is read.
        root: String(new X509Certificate(config.peersRoot)),
        pki: { host, port: pkiPort },
        consoleFolder: join(packageRoot(), 'dist', 'console'),
        deskFolder: join(packageRoot(), 'dist', 'desk'),
        sandbox: config.kind === 'sandbox',
      });
    }
    default:
      return { identity, profiles, requests, audit }[config.part];
  }
}
