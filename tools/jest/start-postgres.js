import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import pg from 'pg';
import { build } from 'rolldown';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Jest maps no package's alias in a global setup, so the library is bundled first. */
async function loadLocalServers() {
  const file = join(root, '.nx', `local-servers-${process.pid}.mjs`);
  await build({
    input: join(root, 'libs/local-servers/src/postgres.ts'),
    platform: 'node',
    tsconfig: join(root, 'tsconfig.base.json'),
    external: (id) => /^[@\w]/.test(id) && !id.startsWith('@nross/'),
    output: { file },
  });
  return import(pathToFileURL(file).href).finally(() => rmSync(file));
}

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (probe.address());
  await once(probe.close(), 'close');
  return port;
}

/** One PostgreSQL for all the services' tests of a run: the same build that `nross up` runs. */
export default async function startTestPostgres() {
  const dataDir = mkdtempSync(join(tmpdir(), 'nross-postgres-'));
  const { startPostgres } = await loadLocalServers();
  const server = await startPostgres({ dataDir, port: await freePort(), progress: console.log });
  process.env.NROSS_TEST_POSTGRES = server.url;

  // Its data is thrown away.
  const admin = new pg.Client(server.url);
  await admin.connect();
  await admin.query('ALTER SYSTEM SET fsync = off');
  await admin.query('SELECT pg_reload_conf()');
  await admin.end();

  Object.assign(globalThis, {
    async stopTestPostgres() {
      await server.stop();
      rmSync(dataDir, { recursive: true });
    },
  });
}
