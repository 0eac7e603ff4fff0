import { type Generation, openAuthority, Root } from '@nross/certificate-authority';
import { ownDomain, type ServiceName, serviceNames } from '@nross/contracts';
import { loopback, StartupError } from '@nross/machine';
import { createServerCertificate, generateKey, isAmong, keySigner, readCertificates } from '@nross/pki';
import { addDays } from '@nross/policy';
import { createPublicKey } from 'node:crypto';
import { Ceremonies } from '../authority/ceremonies';
import { pkiUrlOf, type Plan, readAuthority } from '../plan/plan';
import type { Servers } from '../plan/servers';
import type { MigrationConfig, PartConfig, ServiceConfig } from './config';

export function migrationConfigOf({ record, secrets }: Plan, { postgres, events }: Servers): MigrationConfig {
  return {
    part: 'migrate',
    format: 1,
    kind: record.kind,
    postgres,
    passwords: secrets.databasePasswords,
    events,
  };
}

/** Divides an installation's settings and secrets among its parts. `urlsOf` says where each service will be. */
export async function partConfigsOf(
  plan: Plan,
  servers: Servers,
  urlsOf: (name: ServiceName) => string[],
): Promise<PartConfig[]> {
  const { folder, record, settings, secrets, ports } = plan;
  const { hosts, tls: own, workstationUrl = `http://${loopback}:${ports.workstation}` } = settings.gateway;
  const pkiUrl = pkiUrlOf(plan);
  await new Ceremonies(folder.path).requireHosts();
  const authority = await readAuthority(plan);
  const { current } = await openAuthority(authority.slice(0, 1), await folder.authoritySecret(), pkiUrl);

  const peers = Object.fromEntries(
    serviceNames.map((name) => {
      const publicKey = createPublicKey(secrets.signingKeys[name]).export({ type: 'spki', format: 'pem' });
      return [name, { urls: urlsOf(name), publicKey }];
    }),
  ) as ServiceConfig['peers'];
  const peersRoot = await folder.readRootCertificate();
  const common = { format: 1, kind: record.kind, logLevel: settings.logLevel } as const;
  const temporal = { ...servers.temporal, payloadKey: secrets.payloadKey };
  const permitted = Root.hostsOf(current.chain);
  // Only peers see a service's certificate, and the responder does not know it.
  const withoutOcsp = { ...current, urls: { ...current.urls, ocsp: undefined } };
  const service = async <N extends ServiceName>(part: N) => {
    const secured = urlsOf(part).filter((url) => url.startsWith('https:'));
    const all = secured.map((url) => new URL(url).hostname.replace(/^\[|]$/g, ''));
    // A cluster's inner names change, and a bank must not have to trust the root for them.
    const names = permitted
      ? [`${part}.${ownDomain}`, ...all.filter((host) => isAmong(host, permitted))]
      : all;
    return {
      part,
      ...common,
      policy: settings.policy,
      database: servers.database(part),
      events: servers.events,
      tls: all.length > 0 ? await certify(withoutOcsp, names) : undefined,
      signingKey: secrets.signingKeys[part],
      peers,
      peersRoot,
    };
  };

  return [
    { ...(await service('identity')), temporal },
    { ...(await service('profiles')), temporal },
    {
      ...(await service('certificate-authority')),
      temporal,
      authority,
      pkiUrl,
      passphrase: secrets.authorityPassphrase,
    },
    { ...(await service('requests')), temporal },
    await service('audit'),
    { ...(await service('notifications')), mail: settings.mail },
    {
      ...(await service('gateway')),
      tls: own
        ? { cert: await folder.readNamed(own.certificateFile), key: await folder.readNamed(own.keyFile) }
        : await certify(current, hosts),
      limits: settings.limits,
      proxyFingerprints: settings.proxyFingerprints,
      proxyIssuers: (
        await Promise.all(settings.proxyIssuerFiles.map((file) => readIssuers(plan, file)))
      ).flat(),
      workstationUrl: new URL(workstationUrl).origin,
    },
    { part: 'worker', ...common, temporal },
  ];
}

async function readIssuers({ folder }: Plan, file: string): Promise<string[]> {
  const content = Buffer.from(await folder.readNamed(file));
  try {
    return readCertificates(content).map(String);
  } catch (error) {
    throw new StartupError(`${file}, in proxyIssuerFiles: ${(error as Error).message}`);
  }
}

async function certify(issuer: Generation, hosts: string[]) {
  const key = await generateKey('p-256');
  const certificate = await createServerCertificate(issuer, {
    hosts,
    publicKey: keySigner(key).publicKey,
    validity: { notBefore: addDays(new Date(), -1), notAfter: addDays(new Date(), 396) },
    urls: issuer.urls,
  });
  return {
    key: key.export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: [String(certificate), ...issuer.chain.slice(0, -1)].join(''),
  };
}
