import { fingerprintOf } from '@nross/pki';
import { X509Certificate } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { insidesOf, query } from '../support/insides';
import { newDataFolder, nross, up } from '../support/nross-process';
import { officeOf } from '../support/sandbox';

const port = 25_000;

/** Made-up certificates of 200 participants, whose expiries are spread evenly over two years. */
const seeding = (from, until, issuer) => `
  CREATE TEMP TABLE made AS
  SELECT '4' || upper(left(md5(n::text), 31)) AS serial, 'SEED-' || n AS token, gen_random_uuid() AS user_id,
    'user' || n || 'x' AS username, 'Holder ' || md5(n::text) AS holder, 'Bank ' || n % 200 AS bank,
    overlay(overlay(md5('bank' || n % 200) PLACING '4' FROM 13) PLACING '8' FROM 17)::uuid AS participant,
    now() + (n::bigint * 7919 % 17520 + 1) * interval '1 hour' AS not_after
  FROM generate_series(${from + 1}, ${until}) n;
  INSERT INTO certificate_authority.issuers VALUES ('${issuer}', '{}') ON CONFLICT DO NOTHING;
  INSERT INTO certificate_authority.tokens (serial, model, status) SELECT token, 'Seed', 'held' FROM made;
  INSERT INTO certificate_authority.certificates
  SELECT serial, '${issuer}', serial, user_id, username, holder, participant, bank, token, '', not_after - interval '730 days', not_after FROM made;
  INSERT INTO certificate_authority.certificate_counts AS c SELECT participant, count(*) FROM made GROUP BY 1
  ON CONFLICT (participant_id) DO UPDATE SET count = c.count + excluded.count;
  INSERT INTO requests.certificates SELECT serial, user_id, username, holder, participant, bank, not_after, true FROM made;
  INSERT INTO requests.holdings AS h SELECT participant, bank, count(*) FROM made GROUP BY 1, 2
  ON CONFLICT (participant_id) DO UPDATE SET count = h.count + excluded.count`;

/** `nross up` as it is shipped, but with no rate limit, and with the RSA-3072 CA that a real installation has. */
export async function startSandbox() {
  const limits = { callsPerMinute: 1e9, loginsPerMinute: 1e9, statusCallsPerMinute: 1e9 };
  const data = newDataFolder({ limits, policy: { pickupCapacity: 1000 } });
  await (await up(data, port)).stop();
  await nross(['ca', 'rollover', '--data', data]).ended;
  const running = await up(data, port);
  const [office, insides] = [await officeOf(data), await insidesOf(data)];
  const issuer = fingerprintOf(
    new X509Certificate(readFileSync(insides.folder.file('keys/authority/issuers/2/chain.crt'))),
  );
  const sql = (text, values) => query(insides.adminUrl, text, values);
  let held = 0;
  return {
    ...insides,
    ...{ office, issuer, sql, sparePort: port + 19, endpoints: await insides.folder.readEndpoints() },
    async holdCertificates(count) {
      await sql(seeding(held, count, issuer));
      await sql('VACUUM ANALYZE');
      await sql('CHECKPOINT');
      held = count;
    },
    async stop() {
      await office.dismiss();
      await running.stop();
      rmSync(dirname(data), { recursive: true });
    },
  };
}
