import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { DataFolder } from '@nross/installation';
import { startPostgres } from '@nross/local-servers';
import { Office } from '@nross/sandbox';
import { api, serviceNames } from '@nross/contracts';
import { Client, Connection } from '@temporalio/client';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { hireClerks } from '../support/clerks';
import { newDataFolder, nross, up } from '../support/nross-process';
import { enrolment, paperworkOf, refused, reissue, revocation, traders } from '../support/paperwork';
import { eventually } from '../support/sandbox';
import { Workbench } from '../support/workbench';
import { OutsideServers } from './outside-servers';
import { hosts, parts, portOf, Replicas } from './replicas';
import { persistently, storm } from './storm';

// The layout of `deploy/`, as plain processes. Each test goes on from the last.
const requests = Number(process.env.NROSS_TEST_REQUESTS ?? 16);
const seed = Number(process.env.NROSS_TEST_SEED ?? 1);

const bench = new Workbench();
const outside = new OutsideServers(bench);
const configOf = (part) => bench.path(`config/${part}.json`);
const replicas = new Replicas(configOf);
const settings = {
  servers: outside.settings,
  services: Object.fromEntries(
    serviceNames.slice(1).map((name) => [name, hosts.map((host) => `https://${host}:${portOf(name)}`)]),
  ),
  gateway: { pkiUrl: `http://${hosts[0]}:${portOf('gateway') + 1}` },
  policy: { pickupCapacity: 100, idleMinutes: 600 },
};
const data = newDataFolder(settings);
const run = (...words) => nross(words).ended;
let office, clerks, trader;
const { ask, use, userOf, liveCertificatesOf } = paperworkOf(() => office);

/** Writes a part's file with some changes, and gives its path. */
function altered(part, change) {
  const config = JSON.parse(readFileSync(configOf(part), 'utf8'));
  change(config);
  bench.write({ 'altered.json': JSON.stringify(config) });
  return bench.path('altered.json');
}

beforeAll(async () => {
  await outside.startAll();
  await (await up(data, 24_300)).stop();
  expect(await run('configure', '--data', data, '--out', bench.path('config'))).toMatchObject({ code: 0 });
}, 600_000);

afterAll(async () => {
  await office?.dismiss();
  await replicas.stop();
  await outside.stop();
  bench.remove();
  rmSync(dirname(data), { recursive: true });
});

test('each part is given its own secrets, and no other’s', async () => {
  const { payloadKey, authorityPassphrase, databasePasswords, signingKeys } = await new DataFolder(
    data,
  ).readSecrets();
  const holders = (secret) => parts.filter((part) => readFileSync(configOf(part), 'utf8').includes(secret));
  for (const name of serviceNames)
    expect([holders(databasePasswords[name]), holders(signingKeys[name].split('\n')[1])]).toEqual([
      [name],
      [name],
    ]);
  expect(holders(authorityPassphrase)).toEqual(['certificate-authority']);
  expect(holders(payloadKey)).toEqual([
    'identity',
    'certificate-authority',
    'profiles',
    'requests',
    'worker',
  ]);
  expect([holders('operator:'), holders(databasePasswords['audit-owner'])]).toEqual([[], []]);
});

test('doctor reaches each server, and says so when a credential or a root is wrong', async () => {
  const healthy = await run('doctor', '--data', data);
  expect(healthy).toEqual({ code: 0, output: expect.not.stringMatching(/MEND|warn/) });
  expect(healthy.output).toMatch(/^ok +The parts’ certificates: valid until/m);

  const { kafkaSasl, ...servers } = outside.settings;
  const wrong = {
    ...servers,
    postgresTls: {},
    temporalApiKey: 'wrong',
    kafkaSasl: { ...kafkaSasl, password: 'wrong' },
  };

  const file = new DataFolder(data).file('settings.json');
  const before = readFileSync(file);
  writeFileSync(file, JSON.stringify({ ...settings, servers: wrong }));
  const { code, output } = await run('doctor', '--data', data);
  writeFileSync(file, before);
  expect([code, output.match(/^MEND +\w+/gm)]).toEqual([
    1,
    ['MEND  PostgreSQL', 'MEND  Temporal', 'MEND  Kafka'],
  ]);
});

test('of two migrations that start at once, each step runs once, and a service waits for them', async () => {
  const fresh = await startPostgres({
    dataDir: bench.path('fresh'),
    port: 24_110,
    progress: () => undefined,
  });
  try {
    const early = altered('audit', (config) => (config.database = { url: fresh.url }));
    expect(await run('serve', 'audit', '--config', early, '--port', '24120')).toEqual({
      code: 1,
      output: 'The database of the audit service is not up to date: run "nross migrate".\n',
    });

    const file = altered('migrate', (config) => (config.postgres = { url: fresh.url }));
    const both = await Promise.all([run('migrate', '--config', file), run('migrate', '--config', file)]);
    expect(both).toMatchObject([{ code: 0 }, { code: 0 }]);
    const steps = both.flatMap(({ output }) => output.match(/^[\w-]+: .*/gm) ?? []);
    expect(steps).toContain('audit: Audit log');
    expect(steps).toHaveLength(new Set(steps).size);
  } finally {
    await fresh.stop();
  }
});

test('a real installation refuses a sandbox’s database', async () => {
  const file = altered('migrate', (config) => (config.kind = 'production'));
  expect(await run('migrate', '--config', file)).toEqual({
    code: 1,
    output: expect.stringContaining('the data of a sandbox'),
  });
});

test('two replicas of every part serve a request, and one id leads from its call through workflow and event', async () => {
  await replicas.start();
  office = await Office.of(new DataFolder(data), replicas.gateway);
  clerks = await hireClerks(office, persistently);
  const request = await office.carry(await clerks.submit(enrolment(...traders('Lito'))), {
    until: 'hand-over',
  });
  [trader] = request.users;

  const { headers } = await (
    await office.holder('system-administrator')
  ).send({
    method: 'POST',
    path: `/api/v1/tasks/${request.tasks[0].id}/hand-over`,
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ identityDocument: 'passport', kit: ['token'] }),
  });
  expect(await use(trader)).toMatchObject({ username: trader.username });
  await eventually(() => {
    const lines = replicas
      .lines()
      .map((line) => JSON.parse(line))
      .filter(({ correlationId }) => correlationId === headers['x-request-id']);
    expect(
      lines.map(({ service, route, activity, event }) => `${service} ${route ?? activity ?? event}`),
    ).toEqual(
      expect.arrayContaining([
        'gateway /api/v1/tasks/:taskId/hand-over',
        'certificate-authority handOverToken',
        'identity admitCertificate',
        'requests recordDecision',
        'audit access.admitted',
        'notifications request.closed',
      ]),
    );
  });
}, 300_000);

test('with Temporal down, logins and decisions on access go on, and when its data is lost, all resumes', async () => {
  const waiting = await Promise.all(
    [
      ['Wena', 'endorse'],
      ['Hilda', 'hand-over'],
      ['Olga', 'issue'],
    ].map(async ([name, until]) => clerks.carry(await clerks.submit(enrolment(...traders(name))), { until })),
  );
  const enrol = async (desk, name) =>
    (await desk.carry(await clerks.submit(enrolment(...traders(name))))).users[0];
  // The office gives a token that can log in.
  const [kept, careless] = await Promise.all([enrol(clerks, 'Rina'), enrol(office, 'Rico')]);
  const reissuing = await clerks.carry(await clerks.submit(reissue(kept, 'compromised')), {
    until: 'hand-over',
  });
  const [reissued] = await liveCertificatesOf(kept);

  await outside.kill('temporal', { loseData: true });
  try {
    replicas.kill('identity');
    await office.dismiss(trader.username);
    expect(await persistently(() => use(trader))).toMatchObject({ username: trader.username });
    expect(await refused(use(trader, 'auction.bid'))).toBe('function-not-granted C.5');
    expect((await replicas.ask('worker', hosts[0], '/ready')).status).toBe(503);
    const report = { userId: careless.userId, ground: 'lost' };
    await persistently(async () =>
      (await office.holder('user-administrator')).call(api.reportToken, report, 'report-1'),
    );
    expect(await refused(use(careless))).toMatch(/^token-blocked/);
  } finally {
    await outside.start('temporal');
  }
  const [wena, hilda, olga] = waiting;
  const ended = await Promise.all([
    clerks.withdraw(olga),
    ...[wena, hilda, reissuing].map((one) => clerks.carry(one)),
  ]);
  expect(ended.slice(1).map(({ status }) => status)).toEqual(['completed', 'completed', 'completed']);
  expect((await clerks.carry(ended[0])).status).toBe('withdrawn');
  expect((await userOf(olga.users[0])).status).toBe('removed');
  // The resumed workflow knew which certificate it had issued, and did not revoke a second time.

  expect(await liveCertificatesOf(kept)).toEqual([reissued]);

  const connection = await Connection.connect({ address: outside.temporalAddress });
  const timer = new Client({ connection }).workflow.getHandle(
    `certificate/${(await userOf(trader)).certificate.serial}`,
  );
  await eventually(async () => expect((await timer.describe()).status.name).toBe('RUNNING')).finally(() =>
    connection.close(),
  );
}, 300_000);

test('B.4.5.2 with Kafka down, a revocation shuts the user out at once', async () => {
  await outside.kill('kafka');
  await clerks.carry(await clerks.submit(revocation('resigned', trader)));
  expect(await refused(use(trader))).toMatch(/^token-revoked/);

  const metrics = await (await replicas.ask('identity', hosts[0], '/metrics')).text();
  expect(metrics).toContain('nross_dependency_up{service="identity",server="events"} 0');
  expect(metrics).toMatch(/nross_outbox_events{service="identity"} [1-9]/);
  await outside.start('kafka');
});

test(
  `${requests} mixed requests come through the killing of every part and server`,
  async () => {
    const acknowledged = await storm({ clerks, replicas, outside, requests, seed });
    await replicas.ready();
    const column = async (text, ...values) =>
      (await outside.sql(text, values)).map((row) => Object.values(row)[0]);

    const all = await outside.sql(
      `SELECT id, status, channel, submitted_by, content FROM requests.requests WHERE submitted_at >= (SELECT min(submitted_at) FROM requests.requests WHERE id = ANY ($1))`,
      [[...acknowledged.requests.keys()]],
    );
    const stored = all.filter((request) => request.submitted_by);
    // A reported key brings one revocation of BTr's own, unless a kill delays it until the form has reached BTr.
    const followUps = all.filter((request) => !request.submitted_by);
    const reported = stored.filter(({ content }) => content.ground === 'compromised');
    expect(
      followUps.map(({ channel, status, content }) => [channel, status, ...content.userIds]).sort(),
    ).toEqual(
      reported
        .map(({ content }) => ['report', 'overtaken', content.userId])
        .filter(([, , userId]) => followUps.some(({ content }) => content.userIds.includes(userId)))
        .sort(),
    );
    expect(stored).toHaveLength(requests);
    expect(new Map(stored.map(({ id, status }) => [id, status]))).toEqual(acknowledged.requests);
    const ofStorm = stored.map(({ id }) => id);
    const decided = await column(
      `SELECT id FROM requests.tasks WHERE status = 'decided' AND request_id = ANY ($1)`,
      ofStorm,
    );
    expect(decided.sort()).toEqual(acknowledged.tasks.sort());
    const issued = await column(
      `SELECT serial FROM certificate_authority.certificates WHERE user_id IN (SELECT user_id FROM requests.subjects WHERE request_id = ANY ($1))`,
      ofStorm,
    );
    expect(issued.sort()).toEqual(acknowledged.serials.sort());

    const written = serviceNames
      .map((name) => `SELECT value::json ->> 'id' FROM ${name.replace('-', '_')}.outbox`)
      .join(' UNION ALL ');
    await eventually(async () => {
      const [events, entries] = [await column(written), await column('SELECT event_id FROM audit.entries')];
      expect(entries.length).toBe(events.length);
      expect(entries.sort()).toEqual(events.sort());
    }, 120);
    const { base64 } = await persistently(() => ask(api.exportAudit, {}));
    bench.write({ 'audit.jsonl': Buffer.from(base64, 'base64') });
    expect(await run('audit', 'verify', bench.path('audit.jsonl'))).toMatchObject({ code: 0 });
    expect((await run('stuck', '--data', data)).output).toBe(
      'No request is stuck, and no event is parked.\n',
    );
  },
  300_000 + requests * 10_000,
);

test('SIGTERM stops every replica cleanly', async () => {
  await office.dismiss();
  expect(await replicas.stop()).toEqual(Array(16).fill(0));
});
