import pg from 'pg';

const database = 'nross';

/** A schema is named after its owner, and so is the role that owns it. */
export const schemaOf = (owner: string) => owner.replaceAll('-', '_');
const roleOf = (owner: string) => `nross_${schemaOf(owner)}`;

export function databaseUrlFor(serverUrl: string, owner: string, password: string): string {
  const url = new URL(serverUrl);
  Object.assign(url, { username: roleOf(owner), password, pathname: database });
  return url.href;
}

/** Makes the database, and for each owner a role that can reach its own schema and no other. Safe to repeat. */
export async function provisionDatabase(adminUrl: string, passwords: Record<string, string>): Promise<void> {
  await asAdministrator(adminUrl, async (admin) => {
    const { rowCount } = await admin.query('SELECT FROM pg_database WHERE datname = $1', [database]);
    if (!rowCount) await admin.query(`CREATE DATABASE ${database} ENCODING 'UTF8' TEMPLATE template0`);
  });
  await asAdministrator(Object.assign(new URL(adminUrl), { pathname: database }).href, async (admin) => {
    for (const [owner, password] of Object.entries(passwords)) {
      const [role, schema] = [roleOf(owner), schemaOf(owner)];
      const { rowCount } = await admin.query('SELECT FROM pg_roles WHERE rolname = $1', [role]);
      await admin.query(`
        ${rowCount ? 'ALTER' : 'CREATE'} ROLE ${role} LOGIN PASSWORD ${pg.escapeLiteral(password)};
        CREATE SCHEMA IF NOT EXISTS ${schema} AUTHORIZATION ${role};
        ALTER ROLE ${role} SET search_path = ${schema};
        ALTER ROLE ${role} SET timezone = 'UTC'`);
    }
  });
}

async function asAdministrator(url: string, work: (admin: pg.Client) => Promise<void>): Promise<void> {
  const admin = new pg.Client(url);
  await admin.connect();
  try {
    await work(admin);
  } finally {
    await admin.end();
  }
}
