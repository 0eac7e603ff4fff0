import { migrations as audit } from '@nross/audit';
import { migrations as authority } from '@nross/certificate-authority';
import { type ServiceName, serviceNames } from '@nross/contracts';
import { migrations as identity } from '@nross/identity';
import { StartupError } from '@nross/machine';
import { migrations as notifications } from '@nross/notifications';
import * as platform from '@nross/platform';
import { migrations as profiles } from '@nross/profiles';
import { migrations as requests } from '@nross/requests';
import { nameOf, unusable } from '../plan/servers';
import type { MigrationConfig } from './config';

const migrations: Record<ServiceName, platform.Migration[]> = {
  gateway: [],
  identity,
  'certificate-authority': authority,
  profiles,
  requests,
  audit,
  notifications,
};

/** Prepares the database, every schema and the topic. Returns the migrations that it ran. */
export async function migrateAll({ kind, postgres, passwords, events }: MigrationConfig): Promise<string[]> {
  await platform.provisionDatabase(postgres, kind, passwords).catch(unusable('PostgreSQL'));
  await platform.prepareTransport(events).catch(unusable(nameOf(events)));
  const ran = serviceNames.map(async (service) => {
    const owner = `${service}-owner` in passwords ? `${service}-owner` : service;
    const names = await platform.migrate(
      platform.databaseFor(postgres, owner, String(passwords[owner])),
      migrations[service],
    );
    return names.map((name) => `${service}: ${name.replace(/ \d+$/, '')}`);
  });
  return (await Promise.all(ran)).flat();
}

export function requireSchema(
  service: ServiceName,
  database: platform.Database,
  kind: platform.InstallationKind,
) {
  return platform
    .connected(database, async (db) => {
      await platform.requireKind(db, kind);
      if ((await platform.pendingMigrations(db, migrations[service])).length > 0)
        throw new StartupError(
          `The database of the ${service} service is not up to date: run "nross migrate".`,
        );
    })
    .catch(unusable('PostgreSQL'));
}
