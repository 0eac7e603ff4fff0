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
import { join, resolve } from 'node:path';
import { readNamedFile } from '../commands/terminal';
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
  const sandbox = plan.record.kind === 'sandbox';
  const { pkiUrl = urlOf(ports.pki), workstationUrl = urlOf(ports.workstation) } = settings.gateway;
  const outerHost = sandbox ? loopback : settings.gateway.listen;
  const authority = await openAuthority(
    folder.file('keys', 'authority'),
    await folder.authoritySecret(),
    pkiUrl.replace(/\/+$/, ''),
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
      tls: await serverIdentity(authority, plan),
      pki: { host: outerHost, port: ports.pki },
      proxyFingerprints,
      consoleFolder: join(packageRoot(), 'dist', 'console'),
      sandbox,
      workstationUrl: new URL(workstationUrl).origin,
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
    listen: { host: name === 'gateway' ? outerHost : loopback, port: ports[name] },
    databaseUrl: servers.databaseUrl(name),
    ownerUrl: name === 'audit' ? servers.databaseUrl('audit-owner') : undefined,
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

/** Unless it has a certificate of its own, each start makes the gateway a key, which lives in memory only. */
async function serverIdentity({ current }: Authority, { settings, folder }: Plan) {
  const { tls, hosts } = settings.gateway;
  const read = async (file: string) => (await readNamedFile(resolve(folder.path, file))).toString();
  if (tls) return { key: await read(tls.keyFile), cert: await read(tls.certificateFile) };

  const key = await generateKey('p-256');
  const validity = { notBefore: addDays(new Date(), -1), notAfter: addDays(new Date(), 396) };
  const certificate = await createServerCertificate(current, {
    hosts,
    publicKey: keySigner(key).publicKey,
    validity,
    urls: current.urls,
  });
  return {
    key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: [String(certificate), ...current.chain.slice(0, -1)].join(''),
  };
}
