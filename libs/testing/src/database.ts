import type { ServiceName } from '@nross/contracts';
import {
  connected,
  databaseFor,
  migrate,
  provisionDatabase,
  takeTurn,
  type Database,
  type Migration,
} from '@nross/platform';
import { randomUUID } from 'node:crypto';

/** The server listens on loopback, for one run of the tests. */
const password = 'for-tests';

function testServer(): Database {
  const url = process.env.NROSS_TEST_POSTGRES;
  if (!url) throw new Error('No PostgreSQL was started for this test. Name its file *.spec.ts.');
  return { url };
}

const inDatabase = ({ url }: Database, name: string): Database => ({
  url: Object.assign(new URL(url), { pathname: name }).href,
});

/**
 * A database of a test's own, as the service's role and as the administrator. It is a clone of a template that the real
 * migrations have built, which the first test of each service does.
 */
export function cloneDatabase(
  service: ServiceName,
  migrations: Migration[],
): Promise<{ own: Database; admin: Database }> {
  const server = testServer();
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  return connected(server, async (admin) => {
    // PostgreSQL clones a database only while nobody is connected to it.
    await takeTurn(admin, 'nross.template');
    const { rowCount: built } = await admin.query(
      `SELECT FROM pg_roles WHERE rolname = $1 AND shobj_description(oid, 'pg_authid') = 'migrated'`,
      [roleOf(service)],
    );
    if (!built) {
      // The audit service may only append, so another role owns its tables.
      const owner = service === 'audit' ? 'audit-owner' : service;
      await provisionDatabase(server, 'sandbox', { [service]: password, [owner]: password });
      await migrate(databaseFor(server, owner, password), migrations);
      await admin.query(`COMMENT ON ROLE ${roleOf(service)} IS 'migrated'`);
    }
    await admin.query(`CREATE DATABASE ${name} TEMPLATE nross`);
    return { own: inDatabase(databaseFor(server, service, password), name), admin: inDatabase(server, name) };
  });
}

const roleOf = (service: ServiceName) => new URL(databaseFor(testServer(), service, password).url).username;
