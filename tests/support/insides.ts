import { DataFolder, portsFrom } from '@nross/installation';
import { readFileSync } from 'node:fs';
import pg from 'pg';

export async function query(url, sql, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql, values).finally(() => client.end())).rows;
}

/** What lies behind the gateway of a running sandbox: its ports, its secrets and its database. */
export async function insidesOf(path) {
  const folder = new DataFolder(path);
  const [ports, secrets] = [portsFrom((await folder.readRecord()).port), await folder.readSecrets()];
  const password = readFileSync(folder.file('postgresql', 'password'), 'utf8');
  const adminUrl = `postgres://postgres:${password}@127.0.0.1:${ports.postgres}/nross`;
  const databaseUrl = (owner) =>
    `postgres://nross_${owner.replaceAll('-', '_')}:${secrets.databasePasswords[owner]}@127.0.0.1:${ports.postgres}/nross`;
  return { folder, ports, secrets, adminUrl, databaseUrl };
}
