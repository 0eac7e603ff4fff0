import { audit } from '@nross/audit';
import { certificateAuthority, openAuthority, type Authority } from '@nross/certificate-authority';
import {
  serviceNames,
  type Activity,
  type Arguments,
  type Lookup,
  type Output,
  type ServiceName,
} from '@nross/contracts';
import { gateway } from '@nross/gateway';
import { identity } from '@nross/identity';
import { notifications } from '@nross/notifications';
import { createServerCertificate, generateKey, keySigner } from '@nross/pki';
import { startService, type Log, type ServiceSettings } from '@nross/platform';
import { addDays, found } from '@nross/policy';
import { profiles } from '@nross/profiles';
import { requests } from '@nross/requests';
import { startWorkflowWorker } from '@nross/workflows';
import { createPrivateKey, createPublicKey } from 'node:crypto';
import { join } from 'node:path';
import { packageRoot } from '../stack';
import { loopback } from './ports';
import type { Plan, Servers } from './servers';
import type { Shutdown } from './shutdown';

/** Runs an operation on the service that owns it, with no workflow and no login. */
export type Perform = <T extends Activity | Lookup>(operation: T, input: Arguments<T>) => Promise<Output<T>>;

export interface Runtime {
  now: () => Date;
  log: Log;
}

/** Starts every service, each with its own keys and database role, and the workflows' worker. */
export async function startServices(
  plan: Plan,
  servers: Servers,
  runtime: Runtime,
  shutdown: Shutdown,
): Promise<Perform> {
  const { folder, settings, secrets, ports } = plan;
  const urlOf = (port: number) => `http://${loopback}:${port}`;
  const authority = await openAuthority(
    folder.file('keys', 'authority'),
    secrets.authorityPassphrase,
    urlOf(ports.pki),
  );
  const { proxyFingerprints } = settings;
  const definitions = [
    identity,
    profiles,
    certificateAuthority(authority),
    requests,
    audit,
    notifications(settings.mail),
    gateway({
      tls: await serverIdentity(authority),
      pki: { host: loopback, port: ports.pki },
      proxyFingerprints,
      consoleFolder: join(packageRoot(), 'dist', 'console'),
      sandbox: plan.record.kind === 'sandbox',
      workstationUrl: urlOf(ports.workstation),
    }),
  ];

  const temporal = {
    address: servers.temporalAddress,
    namespace: settings.servers.temporalNamespace,
    payloadKey: Buffer.from(secrets.payloadKey, 'base64'),
  };
  const peers = Object.fromEntries(
    serviceNames.map((name) => [
      name,
      { url: urlOf(ports[name]), publicKey: createPublicKey(secrets.signingKeys[name]) },
    ]),
  ) as ServiceSettings['peers'];
  const settingsOf = (name: ServiceName): ServiceSettings => ({
    ...runtime,
    listen: { host: loopback, port: ports[name] },
    databaseUrl: servers.databaseUrl(name),
    events: servers.events,
    signingKey: createPrivateKey(secrets.signingKeys[name]),
    policy: settings.policy,
    temporal,
    peers,
  });

  const running = await shutdown.start(
    ...definitions.map((definition) => startService(definition, settingsOf(definition.name))),
  );
  await shutdown.start(
    startWorkflowWorker(temporal, join(packageRoot(), 'dist', 'workflows.js'), runtime.log),
  );
  return (operation, input) =>
    found(running[definitions.findIndex(({ name }) => name === operation.service)], 'service').perform(
      operation,
      input,
    );
}

/** The gateway's key lives in memory only, so each start makes a new one. */
async function serverIdentity({ issuer, chain, urls }: Authority) {
  const key = await generateKey('p-256');
  const certificate = await createServerCertificate(issuer, {
    hosts: ['nross.localhost', loopback],
    publicKey: keySigner(key).publicKey,
    validity: { notBefore: addDays(new Date(), -1), notAfter: addDays(new Date(), 396) },
    urls,
  });
  return {
    key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: certificate.toString() + issuer.certificate.toString(),
    ca: chain,
  };
}
