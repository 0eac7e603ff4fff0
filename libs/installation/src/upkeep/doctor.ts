import { KeyFolder, openAuthority, Root } from '@nross/certificate-authority';
import { lookups, type Output, type Readiness, serviceNames } from '@nross/contracts';
import { identity } from '@nross/identity';
import { canRunKafka, requireTemporal, isInUse } from '@nross/local-servers';
import { requireFreePorts, StartupError } from '@nross/machine';
import { namespaceIdOf, openTransport } from '@nross/platform';
import { millisecondsInDay, roleTitles, warningDaysFor } from '@nross/policy';
import { X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { createSecureContext } from 'node:tls';
import { createTransport } from 'nodemailer';
import { DataFolder } from '../folder/data-folder';
import { readJson } from '../folder/json-files';
import { defaultPort, portsFrom } from '../folder/ports';
import type { Settings } from '../folder/settings';
import { deploymentRecord } from '../parts/config';
import { requireSchema } from '../parts/schemas';
import { type Plan, planOf, readAuthority } from '../plan/plan';
import { nameOf, serversOf, unusable } from '../plan/servers';
import { withService } from '../running/one-service';

/** Works, but not as a treasury should run it. */
class Warning extends StartupError {}

export type Finding =
  | { what: string; verdict: 'ok'; note: string | undefined }
  | { what: string; verdict: 'warning' | 'fault'; error: unknown };

type Irregularities = Output<typeof lookups.findIrregularities>;

/** Runs one test and reports on it. Returns its result, or nothing if it failed. */
type Check = <T>(what: string, test: () => Promise<T> | T) => Promise<T | undefined>;

/** Reports on each check as it ends, and changes nothing. `vacant` says that the folder holds no installation yet. */
export async function examine(
  data: string,
  report: (finding: Finding) => void,
): Promise<{ vacant: boolean }> {
  const check: Check = async (what, test) => {
    try {
      const result = await test();
      report({ what, verdict: 'ok', note: typeof result === 'string' ? result : undefined });
      return result;
    } catch (error) {
      report({ what, verdict: error instanceof Warning ? 'warning' : 'fault', error });
      return undefined;
    }
  };

  const folder = new DataFolder(data);
  const read = await check('Settings', async () => {
    const [record, settings] = [await folder.readRecord(), await folder.readSettings()];
    if (record && !record.founded && record.kind === 'production')
      throw new StartupError('The installation has no officers yet: finish "nross init".');
    return { settings, plan: record?.founded ? await planOf(folder) : undefined };
  });
  if (!read) return { vacant: false };

  const { settings, plan } = read;
  await checkTools(check, settings, plan);
  if (plan) {
    await checkKeys(check, plan);
    await checkConnections(check, plan);
  } else {
    await check('Ports', () => requireFreePorts(Object.values(portsFrom(defaultPort))));
  }
  return { vacant: !plan };
}

async function checkTools(check: Check, { servers }: Settings, plan: Plan | undefined): Promise<void> {
  if (!servers.temporal) {
    await check('Tools for Temporal', async () => {
      await requireTemporal();
      if (plan?.record.kind === 'production')
        throw new Warning(
          'This is its development server. For service, set "servers.temporal" to a cluster.',
        );
    });
  }
  if (!servers.kafka && plan?.record.events !== 'postgres') {
    await check('Tools for Kafka', async () => {
      if (await canRunKafka()) return;
      const remedy = 'Install Java 17 or later, and Maven';
      throw plan
        ? new StartupError(`${remedy}.`)
        : new Warning(`${remedy}, or events will go through PostgreSQL.`);
    });
  }
}

async function checkKeys(check: Check, plan: Plan): Promise<void> {
  const { folder, settings } = plan;
  await check('Secrets', async () => {
    const file = folder.file('keys', 'secrets.json');
    if ((await stat(file)).mode & 0o077)
      throw new StartupError(`Others can read ${file}: set its mode to 600.`);
  });
  await check('CA keys', async () => {
    await openAuthority(await readAuthority(plan), await folder.authoritySecret(), '');
  });
  await check('CA expiry', async () => {
    const [current] = await new KeyFolder(folder.file('keys', 'authority')).stored();
    return expiryOf(
      current?.chain ?? [],
      warningDaysFor.authority(settings.policy.certificateDays),
      'roll over with "nross ca rollover"',
    );
  });
  const deployed = folder.file('deployment.json');
  if (existsSync(deployed)) {
    await check('The parts’ certificates', async () => {
      const certificates = (await readJson(deployed, deploymentRecord))?.certificates ?? [];
      return expiryOf(certificates, warningDaysFor.server, 'run "nross configure", and restart the parts');
    });
  }
  const { postgresTls, temporalTls, kafkaTls } = settings.servers;
  const named = { 'gateway.tls': settings.gateway.tls, postgresTls, temporalTls, kafkaTls };
  for (const [setting, { certificateFile, keyFile } = {}] of Object.entries(named)) {
    if (!certificateFile || !keyFile) continue;
    await check(`The certificate in ${setting}`, async () => {
      const [cert, key] = [await folder.readNamed(certificateFile), await folder.readNamed(keyFile)];
      try {
        createSecureContext({ cert, key });
      } catch {
        throw new StartupError(
          `${certificateFile} and ${keyFile} are not a certificate and its key: give both as PEM.`,
        );
      }
      return expiryOf([cert], warningDaysFor.server, 'renew it');
    });
  }
}

function expiryOf(certificates: string[], warningDays: number, remedy: string): string {
  if (certificates.length === 0) throw new StartupError('There is no certificate: restore it from a backup.');
  const end = Math.min(...certificates.map((pem) => Date.parse(new X509Certificate(pem).validTo)));
  const [date, days] = [new Date(end).toISOString().slice(0, 10), (end - Date.now()) / millisecondsInDay];
  if (days <= 0) throw new StartupError(`It expired on ${date}: ${remedy}.`);
  if (days <= warningDays) throw new Warning(`It expires on ${date}: ${remedy}.`);
  return `valid until ${date}`;
}

async function checkConnections(check: Check, plan: Plan): Promise<void> {
  const { folder, record, ports } = plan;
  const { servers: named, mail } = plan.settings;
  const running = await isInUse(folder.path);
  const servers = await check('The servers’ addresses and files', () => serversOf(plan));
  if (!servers) return;
  const connection = (name: string, outside: unknown, tls: unknown, test: () => Promise<unknown>) =>
    check(name, async () => {
      if (!outside && !running) return 'local and stopped, so it was not tried';
      await test().catch(unusable(name));
      if (outside && !tls && record.kind === 'production')
        throw new Warning('It is reached without TLS. Give it TLS settings under "servers".');
      return undefined;
    });

  let stored: [Readiness, Irregularities] | undefined;
  await connection('PostgreSQL', named.postgres, named.postgresTls, async () => {
    for (const service of serviceNames) await requireSchema(service, servers.database(service), record.kind);
    stored = await withService(identity, plan, servers, (perform) =>
      Promise.all([perform(lookups.findReadiness, {}), perform(lookups.findIrregularities, {})]),
    );
  });
  if (stored) {
    await checkOfficers(check, plan, stored[0]);
    await checkRecords(check, stored[1]);
  }
  await connection('Temporal', named.temporal, named.temporalTls ?? named.temporalApiKey, () =>
    namespaceIdOf(servers.temporal),
  );
  if (record.events === 'kafka') {
    const transport = openTransport(servers.events, { warn: () => undefined });
    await connection(nameOf(servers.events), named.kafka, named.kafkaTls, () => transport.lag('nross.audit'));
  }
  if (mail) {
    await check('Mail', () =>
      createTransport({ url: mail.url, connectionTimeout: 5000, greetingTimeout: 5000 })
        .verify()
        .catch((error: unknown) => {
          throw new StartupError(
            `The server cannot be used (${(error as Error).message}): check "mail.url".`,
          );
        }),
    );
  }
  if (!running && !named.postgres) await check('Ports', () => requireFreePorts(Object.values(ports)));
}

async function checkOfficers(check: Check, plan: Plan, readiness: Readiness): Promise<void> {
  for (const { role, able, warning } of readiness.roles) {
    await check(`${roleTitles[role]}s`, () => {
      if (warning) throw able === 0 ? new StartupError(warning) : new Warning(warning);
      return `${able} can log in`;
    });
  }
  await check('Recovery', async () => {
    const { proposal, hasRecoverySecret } = readiness;
    if (proposal)
      throw new Warning(
        `A recovery secret for ${proposal.custodian} waits for the officers until ${proposal.inForceAt}.`,
      );
    if (hasRecoverySecret) return 'a recovery secret is in force';
    const firstRoot = (await readAuthority(plan)).at(-1)?.chain.at(-1);
    if (plan.record.kind === 'production' && firstRoot && Root.isNamedAsOurs(new X509Certificate(firstRoot)))
      return 'the root’s custodian is the second';
    throw new Warning('It has no second custodian: set one with "nross recover custodian".');
  });
}

async function checkRecords(check: Check, found: Irregularities): Promise<void> {
  const onPaper = 'Each must name one, on a signed paper form.';
  const rules = [
    [
      'Auditors',
      found.actingAuditors,
      'These hold an acting role too',
      'Take one role away, by a participant details request.',
    ],
    ['Participant Admins', found.withoutAdmin, 'These participants have none', onPaper],
    ['Signatories', found.withoutSignatory, 'These participants have none', onPaper],
    [
      'Participants’ names',
      found.sharedNames,
      'These are alike',
      'Rename one, by a participant details request.',
    ],
  ] as const;
  for (const [what, names, fault, remedy] of rules) {
    await check(what, () => {
      if (names.length > 0) throw new Warning(`${fault}: ${names.join(', ')}. ${remedy}`);
    });
  }
}
