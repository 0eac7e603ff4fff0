import pg from 'pg';
import type { Database } from '../context/servers';
import { connected, takeTurn } from './connection';

const name = 'nross';

export type InstallationKind = 'sandbox' | 'production';

/** A schema is named after its owner, and so is the role that owns it. */
const schemaOf = (owner: string) => owner.replaceAll('-', '_');
const roleOf = (owner: string) => `nross_${schemaOf(owner)}`;

export function databaseFor(server: Database, owner: string, password: string): Database {
  const url = Object.assign(new URL(server.url), { username: roleOf(owner), password, pathname: name });
  return { ...server, url: url.href };
}

/**
 * Makes the database, and for each name a role that can reach its own schema and no other. A role named
 * `NAME-owner` owns that schema in its place. Safe to repeat, and to run twice at once.
 */
export function provisionDatabase(
  server: Database,
  kind: InstallationKind,
  passwords: Record<string, string>,
): Promise<void> {
  return connected(server, async (admin) => {
    await takeTurn(admin, 'nross.provision');
    // This comes first: the roles of another installation must keep their passwords.
    await requireKind(admin, kind);
    const { rowCount } = await admin.query('SELECT FROM pg_database WHERE datname = $1', [name]);
    if (!rowCount) await admin.query(`CREATE DATABASE ${name} ENCODING 'UTF8' TEMPLATE template0`);
    await admin.query(`COMMENT ON DATABASE ${name} IS ${pg.escapeLiteral(kind)}`);
    const url = Object.assign(new URL(server.url), { pathname: name }).href;
    await connected({ ...server, url }, (inside) => createRoles(inside, passwords));
  });
}

/** The database says whose it is, so that a sandbox's people never reach a real installation, or the other way. */
export async function requireKind(db: pg.Client, kind: InstallationKind): Promise<void> {
  const { rows } = await db.query<{ kind: string | null }>(
    `SELECT shobj_description(oid, 'pg_database') AS kind FROM pg_database WHERE datname = $1`,
    [name],
  );
  const held = rows[0]?.kind ?? kind;
  if (held !== kind)
    throw new Error(`it holds the data of ${held === 'sandbox' ? 'a sandbox' : 'a real installation'}`);
}

async function createRoles(admin: pg.Client, passwords: Record<string, string>): Promise<void> {
  await admin.query('CREATE EXTENSION IF NOT EXISTS pg_trgm SCHEMA public');
  for (const [owner, password] of Object.entries(passwords)) {
    const role = roleOf(owner);
    const { rowCount } = await admin.query('SELECT FROM pg_roles WHERE rolname = $1', [role]);
    // Only a member of a role may give it a schema, and a managed server's administrator is no superuser.
    await admin.query(`
      ${rowCount ? 'ALTER' : 'CREATE'} ROLE ${role} LOGIN PASSWORD ${pg.escapeLiteral(password)};
      GRANT ${role} TO CURRENT_USER;
      ALTER ROLE ${role} SET search_path = ${schemaOf(owner.replace(/-owner$/, ''))};
      ALTER ROLE ${role} SET timezone = 'UTC'`);
  }
  for (const user of Object.keys(passwords).filter((one) => !one.endsWith('-owner'))) {
    const owner = `${user}-owner` in passwords ? `${user}-owner` : user;
    await admin.query(`
      CREATE SCHEMA IF NOT EXISTS ${schemaOf(user)} AUTHORIZATION ${roleOf(owner)};
      GRANT USAGE ON SCHEMA ${schemaOf(user)} TO ${roleOf(user)}`);
  }
}
