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

/**
 * Makes the database, and for each name a role that can reach its own schema and no other. A role named
 * `NAME-owner` owns that schema in its place. Safe to repeat.
 */
export async function provisionDatabase(adminUrl: string, passwords: Record<string, string>): Promise<void> {
  await asAdministrator(adminUrl, async (admin) => {
    const { rowCount } = await admin.query('SELECT FROM pg_database WHERE datname = $1', [database]);
    if (!rowCount) await admin.query(`CREATE DATABASE ${database} ENCODING 'UTF8' TEMPLATE template0`);
  });
  await asAdministrator(Object.assign(new URL(adminUrl), { pathname: database }).href, async (admin) => {
    const names = Object.keys(passwords);
    for (const [name, password] of Object.entries(passwords)) {
      const role = roleOf(name);
      const { rowCount } = await admin.query('SELECT FROM pg_roles WHERE rolname = $1', [role]);
      await admin.query(`
        ${rowCount ? 'ALTER' : 'CREATE'} ROLE ${role} LOGIN PASSWORD ${pg.escapeLiteral(password)};
        ALTER ROLE ${role} SET search_path = ${schemaOf(name.replace(/-owner$/, ''))};
        ALTER ROLE ${role} SET timezone = 'UTC'`);
    }
    for (const name of names.filter((one) => !one.endsWith('-owner'))) {
      const owner = names.includes(`${name}-owner`) ? `${name}-owner` : name;
      await admin.query(`
        CREATE SCHEMA IF NOT EXISTS ${schemaOf(name)} AUTHORIZATION ${roleOf(owner)};
        GRANT USAGE ON SCHEMA ${schemaOf(name)} TO ${roleOf(name)}`);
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
