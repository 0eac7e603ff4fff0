// The peer for access decisions: Fastify over mutual TLS, and one prepared, indexed query for each call.
import { fastify } from 'fastify';
import pg from 'pg';

const { port, tls, databaseUrl, username } = JSON.parse(process.env.BARE_SERVER);
const pool = new pg.Pool({ connectionString: databaseUrl, max: 10 });
const query = {
  name: 'user',
  text: 'SELECT id, username FROM users WHERE username = $1',
  values: [username],
};

await fastify({ https: { ...tls, requestCert: true, rejectUnauthorized: false, minVersion: 'TLSv1.2' } })
  .get('/*', async () => (await pool.query(query)).rows[0])
  .listen({ host: '127.0.0.1', port });
