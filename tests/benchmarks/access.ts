import { hash, verify } from '@node-rs/argon2';
import { traders } from '../support/paperwork';
import { eventually, onboardBank } from '../support/sandbox';
import { inTurns, millisecondsOf, rateOf, sideBySide, withServer } from './measuring';

let enrolled;

/** Eight users, each with a token, a password and a session. */
function usersOf({ office }) {
  return (enrolled ??= (async () => {
    const { users } = await onboardBank(
      office,
      traders('Ana', 'Ben', 'Cora', 'Dina', 'Eli', 'Fely', 'Gil', 'Hana'),
    );
    const seated = [];
    for (const { username } of users) {
      const { cookie } = await office.seatOf({ username });
      const { tokenSerial, tokenPassword, password } = await office.people.find(username);
      const { tls } = await office.tokens.unlock(tokenSerial, tokenPassword);
      seated.push({ username, password, cookie, tlsOptions: tls });
    }
    return seated;
  })());
}

export async function decisions(sandbox) {
  const users = await usersOf(sandbox);
  const load = (origin) => () =>
    rateOf(
      users.map(({ cookie, tlsOptions }) => ({
        url: `${origin}/api/v1/access/holdings.view`,
        headers: { cookie },
        tlsOptions,
        connections: 4,
      })),
    );
  const port = sandbox.sparePort;
  const [{ username, tlsOptions: tls }] = users;
  const env = {
    BARE_SERVER: JSON.stringify({ port, tls, username, databaseUrl: sandbox.databaseUrl('identity') }),
  };
  const rates = await withServer(
    process.execPath,
    ['tests/benchmarks/bare-server.js'],
    port,
    () => inTurns(load(sandbox.endpoints.gateway), load(`https://127.0.0.1:${port}`)),
    { env },
  );
  return [{ work: 'Access decisions a second', ...rates, atLeast: 0.5 }];
}

export async function logins(sandbox) {
  const loads = (await usersOf(sandbox)).map(({ username, password, tlsOptions }) => ({
    url: `${sandbox.endpoints.gateway}/api/v1/session`,
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ username, password }),
    tlsOptions,
    connections: 1,
    duration: 15,
  }));
  // The clock runs until the audit log has every login, so that no work is left for later.
  const audited = () =>
    eventually(async () => {
      const [{ missing }] = await sandbox.sql(`
        SELECT NOT EXISTS (SELECT FROM audit.entries WHERE event_id = (value::json ->> 'id')::uuid) AS missing
        FROM (SELECT value FROM identity.outbox ORDER BY position DESC LIMIT 20) latest ORDER BY 1 DESC LIMIT 1`);
      if (missing) throw new Error('The audit log is behind.');
    });

  const stored = await hash('a password', { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 });
  const hashes = 1000;
  const alone = async () =>
    hashes / ((await millisecondsOf(() => sideBySide(hashes, 8, () => verify(stored, 'a password')))) / 1000);
  return [
    { work: 'Logins a second', ...(await inTurns(() => rateOf(loads, audited), alone)), atLeast: 0.75 },
  ];
}
