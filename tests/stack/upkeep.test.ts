import { afterAll, beforeAll, expect, test } from '@jest/globals';
import { ApiClient } from '@nross/client';
import { api, eventType, requestWorkflowId } from '@nross/contracts';
import { openTransport } from '@nross/platform';
import { Client, Connection } from '@temporalio/client';
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { insidesOf, query } from '../support/insides';
import { newDataFolder, nross, up } from '../support/nross-process';
import { paperworkOf, refused } from '../support/paperwork';
import { eventually, officeOf, onboardingForm } from '../support/sandbox';
import { Workbench } from '../support/workbench';

// An operator's day with one sandbox, and one request that travels through these tests in order.
const port = 22_300;
const bench = new Workbench();
const data = newDataFolder({
  limits: { callsPerMinute: 3000, loginsPerMinute: 40, statusCallsPerMinute: 20 },
});
const restored = join(dirname(data), 'restored');
const run = (words, folder = data) => nross([...words, '--data', folder]).ended;
let running, office, insides, request;
const { ask, reach } = paperworkOf(() => office);
const sql = (text) => query(insides.adminUrl, text);
const watched = (path) => fetch(`http://127.0.0.1:${insides.ports.monitor}${path}`);
const metrics = async () => (await watched('/metrics')).text();

beforeAll(async () => {
  running = await up(data, port);
  [office, insides] = [await officeOf(data), await insidesOf(data)];
  request = await office.carry(await office.record(undefined, onboardingForm()), {
    until: 'hand-over',
    validDays: 20,
  });
}, 600_000);

afterAll(async () => {
  await office?.dismiss();
  await running?.stop();
  bench.remove();
  fs.rmSync(dirname(data), { recursive: true });
});

test('it is live and ready, and gives every metric that the alerts and the dashboard use', async () => {
  expect([(await watched('/live')).status, (await watched('/ready')).status]).toEqual([200, 200]);
  await eventually(async () =>
    expect(await metrics()).toContain(
      'nross_renewals{service="requests",state="awaiting-pickup",days_left="15-30"} 2',
    ),
  );
  const text = await metrics();
  expect(text).toContain('nross_open_tasks{service="requests",step="hand-over"} 2');
  expect(text).not.toMatch(/nross_dependency_up.* 0/);

  const documented = new Set(
    fs.readFileSync(new URL('../../docs/alerts.md', import.meta.url), 'utf8').match(/nross_\w+/g),
  );
  expect(documented.size).toBeGreaterThan(10);
  expect([...documented].filter((name) => !new RegExp(`^${name}(_count)?{`, 'm').test(text))).toEqual([]);
});

test('a request whose workflow is gone shows as stuck, and a retry takes it on from where it was', async () => {
  const connection = await Connection.connect({ address: `127.0.0.1:${insides.ports.temporal}` });
  const { workflow } = new Client({ connection });
  await workflow.getHandle(requestWorkflowId(request.id)).terminate();
  const child = workflow.getHandle(requestWorkflowId(request.id, request.users[0].userId));
  await eventually(async () => expect((await child.describe()).status.name).toBe('TERMINATED'));
  await connection.close();

  const { task, seat } = await reach(request, 'hand-over', request.users[0]);
  expect(await refused(office.take(task, seat))).toBe('unavailable');
  expect((await run(['stuck'])).output).toMatch(/^No request is stuck/);
  // What shows it is a deadline that passes with no escalation.
  await sql(`UPDATE requests.tasks SET due_at = now() - interval '1 hour' WHERE id = '${task.id}'`);
  expect((await run(['stuck'])).output).toContain(`${request.reference}  participant-onboarding`);
  expect(await metrics()).toMatch(/nross_stuck_requests.* 1\n/);

  expect(await run(['retry', 'CR-1999-00001'])).toMatchObject({
    code: 1,
    output: expect.stringContaining('No request'),
  });
  expect(await run(['retry', request.reference])).toMatchObject({ code: 0 });
  await eventually(() => office.take(task, seat));
  const { timeline, tasks } = await office.read(request.id);
  expect(timeline.filter(({ type }) => type === 'request.resumed')).toHaveLength(1);
  expect(tasks).toMatchObject([{ step: 'hand-over', userId: request.users[1].userId }]);
  expect(await metrics()).toMatch(/nross_stuck_requests.* 0\n/);
});

test('a parked event is listed, and is handled when it is retried after its cause is fixed', async () => {
  await sql(`ALTER TABLE audit.entries ADD CONSTRAINT in_the_way CHECK (summary <> 'Held up')`);
  const userId = randomUUID();
  const event = {
    ...{ specversion: '1.0', id: randomUUID(), source: '/nross/identity', subject: userId },
    ...{
      type: eventType('session.opened'),
      time: new Date().toISOString(),
      datacontenttype: 'application/json',
    },
    data: {
      summary: 'Held up',
      clause: null,
      actor: null,
      participantId: null,
      userId,
      requestId: null,
      details: {},
    },
  };
  const transport = openTransport({ kind: 'kafka', brokers: [`127.0.0.1:${insides.ports.kafka}`] }, console);
  await transport.publish([JSON.stringify(event), '\x1b[2Jrubbish'].map((value) => ({ key: userId, value })));
  await transport.close();
  const parked = async () =>
    (await metrics())
      .match(/^nross_parked_events.*/gm)
      .reduce((sum, line) => sum + Number(line.split(' ')[1]), 0);
  await eventually(async () => expect(await parked()).toBe(4));

  const { output } = await run(['stuck']);
  expect(output).not.toContain('\x1b');
  await sql('ALTER TABLE audit.entries DROP CONSTRAINT in_the_way');
  await run(['retry', /^(\w+) .*\n.*in_the_way/m.exec(output)[1]]);
  await run(['dismiss', /^(\w+) .*\n.*SyntaxError/m.exec(output)[1]]);

  await eventually(async () => {
    const totals = [{ userId }, { type: 'event.retried' }, { type: 'event.dismissed' }].map(
      async (filter) => (await ask(api.listAuditEntries, filter)).total,
    );
    expect([await parked(), ...(await Promise.all(totals))]).toEqual([0, 1, 1, 3]);
  });
});

test('an address that calls too often gets 429 with Retry-After, and others are still served', async () => {
  const statuses = async (count, call) => {
    const answers = [];
    while (answers.length < count && answers.at(-1)?.status !== 429) answers.push(await call());
    return [answers.length, answers.at(-1).status];
  };
  const stranger = new ApiClient(office.stage.gateway, { localAddress: '127.0.0.7' });
  const logIn = () => stranger.send({ method: 'POST', path: '/api/v1/session' });
  expect(await statuses(50, logIn)).toEqual([41, 429]);
  const { headers, body } = await logIn();
  expect([Number(headers['retry-after']) > 0, JSON.parse(body).code]).toEqual([true, 'too-many-calls']);
  expect(await statuses(3000, () => stranger.send({ method: 'GET', path: '/api/v1/installation' }))).toEqual([
    3000 - 42 + 1,
    429,
  ]);
  await stranger.close();

  expect(await statuses(30, () => fetch(`http://127.0.0.1:${insides.ports.pki}/ca.crt`))).toEqual([21, 429]);
  expect((await office.read(request.id)).id).toBe(request.id);
});

test('a backup of the running sandbox restores without Temporal’s or Kafka’s data, and the request finishes', async () => {
  const file = bench.path('backup.tar.gz');
  expect(await run(['doctor'])).toMatchObject({
    code: 0,
    output: expect.not.stringMatching(/MEND|not tried/),
  });
  expect(await run(['backup', file])).toMatchObject({ code: 0 });
  expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  expect((await run(['backup', file])).output).toMatch(/exists already/);
  await office.dismiss();
  await running.stop();

  bench.write({ 'cut.tar.gz': fs.readFileSync(file).subarray(0, -2000) });
  expect((await run(['restore', bench.path('cut.tar.gz')], restored)).output).toMatch(
    /is not a whole backup/,
  );
  expect((await run(['restore', file])).output).toMatch(/is not empty/);
  expect(await run(['restore', file], restored)).toMatchObject({ code: 0 });
  running = await up(restored, port);
  office = await officeOf(restored);

  expect((await eventually(() => office.carry(request))).status).toBe('completed');
  await eventually(async () => {
    const totals = ['workflows.lost', 'certificate.issued', 'request.closed'].map(
      async (type) => (await ask(api.listAuditEntries, { type })).total,
    );
    expect(await Promise.all(totals)).toEqual([1, 9, 1]);
  });
});

test('a real installation refuses a sandbox’s keys, and doctor says what to fix', async () => {
  const folder = bench.path('real');
  fs.cpSync(join(data, 'keys'), join(folder, 'keys'), { recursive: true });
  const edit = (name, changes) =>
    fs.writeFileSync(
      join(folder, name),
      JSON.stringify({ ...JSON.parse(fs.readFileSync(join(data, name))), ...changes }),
    );
  edit('installation.json', { kind: 'production', port: port + 20 });
  edit('keys/secrets.json', { authorityPassphrase: undefined });
  fs.chmodSync(join(folder, 'keys/secrets.json'), 0o644);

  expect(await run(['up'], folder)).toEqual({
    code: 1,
    output: expect.stringMatching(/^.*holds a sandbox’s keys.*\n$/),
  });
  const { code, output } = await run(['doctor'], folder);
  expect(code).toBe(1);
  expect(output).toMatch(/MEND {2}Secrets: .*mode to 600[^]*MEND {2}CA keys: .*a sandbox’s keys/);
});
