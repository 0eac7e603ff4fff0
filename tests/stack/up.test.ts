import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { api, eventType, messages, requestWorkflowId } from '@nross/contracts';
import { dataConverterFor, openTransport } from '@nross/platform';
import { treasuryId } from '@nross/policy';
import { openJsonLog } from '@nross/serving';
import { MailServer } from '@nross/testing/mail-server';
import { Client, Connection } from '@temporalio/client';
import { randomBytes, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { insidesOf, query } from '../support/insides';
import { nross, up } from '../support/nross-process.js';
import { passwordReset, traders } from '../support/paperwork';
import { eventually, officeOf, onboardBank, onboardingForm } from '../support/sandbox';
import { listen, refusedStart, useDataFolders } from '../support/starts';

const FIRST_INSTALL_MS = 600_000;
const dataFolder = useDataFolders();

/** An environment with every command of this one but `java`. */
function withoutJava() {
  const bin = dataFolder();
  // Under root, PostgreSQL's account runs commands from here too.
  for (const folder of [dirname(bin), bin]) fs.chmodSync(folder, 0o755);
  for (const folder of process.env.PATH.split(delimiter).filter((one) => fs.existsSync(one))) {
    for (const name of fs.readdirSync(folder)) {
      if (name !== 'java' && !fs.lstatSync(join(bin, name), { throwIfNoEntry: false }))
        fs.symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return { env: { ...process.env, PATH: bin } };
}

const serversOf = (data) =>
  ['postgresql', 'temporal', 'kafka'].map((name) =>
    Number.parseInt(fs.readdirSync(join(data, 'run', name))[0]),
  );

// One sandbox, and one request that travels through these tests in order.
describe('a sandbox on Kafka', () => {
  const smtp = new MailServer(22_180);
  const mail = { url: smtp.url, from: 'access@btr.example', quietSeconds: 0 };
  const [data, port] = [dataFolder({ mail }), 22_100];
  const initialPasswords = [];
  let running, office, insides, log, request, connection;

  beforeAll(async () => {
    await smtp.start();
    running = await up(data, port);
    [office, insides] = [await officeOf(data), await insidesOf(data)];
    log = openJsonLog(join(dirname(data), 'test.log'), 'warn');
    request = await office.carry(await office.record(undefined, onboardingForm()), { until: 'endorse' });
    connection = Connection.lazy({ address: `127.0.0.1:${insides.ports.temporal}` });
  }, FIRST_INSTALL_MS);

  afterAll(async () => {
    await Promise.all([office?.dismiss(), connection?.close()]);
    await running?.stop();
    await smtp.stop();
  });

  const audited = async (filter) => (await office.holder('auditor')).call(api.listAuditEntries, filter);

  test('says where to go, and that it is a sandbox', async () => {
    const endpoints = await insides.folder.readEndpoints();
    expect(endpoints).toMatchObject({ gateway: 'https://127.0.0.1:22101', events: 'kafka' });
    expect(running.output()).toContain(endpoints.console);
    expect(running.output()).toContain('SANDBOX');
    expect(running.output()).toContain(`npm run demo -- --data '${data}'`);
  });

  test('a second start on the folder is refused in one sentence, and harms nothing', async () => {
    expect(await refusedStart(data, 22_200)).toBe(
      `NRoSS Access is already running on ${data} as process ${running.child.pid}: stop it, or choose another folder with --data.`,
    );
    expect(await insides.folder.readEndpoints()).toBeDefined();
    expect((await office.read(request.id)).status).toBe('open');
  });

  test('an Update or a signal forged at Temporal’s port decides nothing', async () => {
    const [task] = request.tasks;
    const [by] = await office.whoMayTake(task);
    const workflowId = requestWorkflowId(request.id);
    const receipt = { key: 'forged', digest: 'forged' };
    const forgeries = {
      [messages.decide]: { action: 'endorse', taskId: task.id, by, details: {}, receipt },
      [messages.withdraw]: { requestId: request.id, by, reason: 'Forged.', receipt },
    };
    const stop = { workflowId, taskId: task.id, closing: { outcome: 'rejected', reason: 'Forged.' } };

    const [wrongKey] = dataConverterFor(randomBytes(32)).payloadCodecs;
    const unsealed = {
      encode: async (payloads) => payloads,
      decode: (payloads) => wrongKey.decode(payloads),
    };

    for (const codec of [unsealed, wrongKey]) {
      const dataConverter = { payloadCodecs: [codec] };
      const workflow = new Client({ connection, dataConverter }).workflow.getHandle(workflowId);
      await workflow.signal(messages.stop, stop);
      await workflow.signal('unheard-of', stop);
      for (const [name, forgery] of Object.entries(forgeries)) {
        const update = workflow.executeUpdate(name, { args: [forgery] });
        await expect(update).rejects.toMatchObject({ cause: { type: 'Refusal' } });
      }
    }
    expect(await office.read(request.id)).toMatchObject({ status: 'open', tasks: [{ id: task.id }] });
  });

  test('a request that waits for endorsement finishes after everything is killed and started again', async () => {
    for (const pid of [running.child.pid, ...serversOf(data).map((leader) => -leader)])
      process.kill(pid, 'SIGKILL');
    await Promise.all([running.ended, office.dismiss()]);
    running = await up(data, port);

    const { status, users } = await office.carry(request);
    expect(status).toBe('completed');
    for (const user of users) {
      const { password, tokenPassword, adminPassword } = await office.people.find(user.username);
      initialPasswords.push(password, tokenPassword, adminPassword);
    }
    expect((await (await office.seatOf(users[0])).call(api.getSession, {})).user.id).toBe(users[0].userId);
    const counts = {
      'request.submitted': 1,
      'participant.created': 1,
      'certificate.issued': 2,
      'request.closed': 1,
    };
    for (const [type, count] of Object.entries(counts))
      await eventually(async () =>
        expect([type, (await audited({ requestId: request.id, type })).total]).toEqual([type, count]),
      );
  });

  test('B.3.3 a workflow’s history shows no name without the key, and no password even with it', async () => {
    const { users } = await office.read(request.id);
    const [codec] = dataConverterFor(Buffer.from(insides.secrets.payloadKey, 'base64')).payloadCodecs;
    const partsOf = (value) =>
      typeof value === 'object' && value && !ArrayBuffer.isView(value)
        ? [value, ...Object.values(value).flatMap(partsOf)]
        : [value];
    const textOf = (value) =>
      partsOf(value)
        .map((part) => String(ArrayBuffer.isView(part) ? Buffer.from(part) : part))
        .join();
    const histories = await Promise.all(
      [null, ...users.map(({ userId }) => userId)].map((userId) =>
        new Client({ connection }).workflow.getHandle(requestWorkflowId(request.id, userId)).fetchHistory(),
      ),
    );
    const stored = textOf(histories);
    const opened = textOf(await codec.decode(partsOf(histories).filter((part) => part?.metadata?.encoding)));

    expect([stored.includes('Tolentino'), opened.includes('Tolentino')]).toEqual([false, true]);
    expect(initialPasswords.map((password) => (stored + opened).includes(password))).toEqual(
      Array(6).fill(false),
    );
  });

  describe('its mail', () => {
    /** Every password that anyone has had. */
    const passwords = new Set();
    let bank;

    async function notePasswords() {
      for (const { password, tokenPassword, adminPassword } of await office.people.all())
        for (const one of [password, tokenPassword, adminPassword]) if (one) passwords.add(one);
    }
    const as = async (person, endpoint, input) => (await office.seatOf(person)).call(endpoint, input);
    async function mailTo({ userId }, words) {
      const { email } = await (await office.holder('auditor')).call(api.getUser, { userId });
      await eventually(() => expect(smtp.mailsTo(email, words)).not.toEqual([]));
      return smtp.mailsTo(email, words);
    }

    beforeAll(async () => (bank = await onboardBank(office, traders('Ana'), { onStep: notePasswords })));

    test('a mail outage delays mail and blocks nothing', async () => {
      await smtp.stop();
      const { reference, status } = await office.carry(
        await office.submit(bank.id, passwordReset(bank.users[0])),
        {
          onStep: notePasswords,
        },
      );
      expect(status).toBe('completed');
      await eventually(async () =>
        expect((await as(bank.admin, api.listNotifications, { search: reference })).total).toBe(1),
      );
      await eventually(() =>
        expect(fs.readFileSync(insides.folder.file('logs', 'nross.log'), 'utf8')).toMatch(
          /ECONNREFUSED.*sendWaiting failed/,
        ),
      );

      await smtp.start();
      expect(await mailTo(bank.admin, reference)).toHaveLength(1);
    });

    test('the signatory is told that a request waits, the admin why it was rejected, and a user of a block', async () => {
      const [user] = bank.users;
      const { reference, tasks } = await office.submit(bank.id, passwordReset(user));
      await as(bank.signatory, api.reject, { taskId: tasks[0].id, reason: 'She remembered it.' });
      await as(bank.admin, api.reportToken, { userId: user.userId, ground: 'lost' });

      expect(await mailTo(bank.signatory, reference)).toMatchObject([
        { text: expect.stringContaining('is waiting') },
      ]);
      expect(await mailTo(bank.admin, reference)).toMatchObject([
        { text: expect.stringMatching(/was rejected.*She remembered it/) },
      ]);
      expect(await mailTo(user, 'Access is blocked')).toMatchObject([
        { subject: expect.stringMatching(/^Urgent: /) },
      ]);
    });

    test('B.3.3 no mail holds a password', async () => {
      await notePasswords();
      const everything = smtp.mails.map(({ subject, text }) => subject + text).join();
      expect(everything).toContain('Create application password');
      expect(passwords.size).toBeGreaterThan(30);
      expect([...passwords].filter((password) => everything.includes(password))).toEqual([]);
    });
  });

  test('an event that cannot be read is parked, a repeated one is dropped, and the next gets through', async () => {
    const userId = randomUUID();
    const event = (summary, type = eventType('session.opened')) =>
      JSON.stringify({
        ...{ specversion: '1.0', id: randomUUID(), source: '/nross/identity', type, subject: userId },
        ...{ time: new Date().toISOString(), datacontenttype: 'application/json' },
        data: {
          summary,
          clause: null,
          actor: null,
          participantId: treasuryId,
          userId,
          requestId: null,
          details: {},
        },
      });
    const unreadable = [
      'not JSON \0',
      '{}',
      event('Unknown', 'nross.session.opened.v9'),
      event('Unstorable \0'),
    ];
    const repeated = event('Repeated');
    const transport = openTransport({ kind: 'kafka', brokers: [`127.0.0.1:${insides.ports.kafka}`] }, log);
    const values = [repeated, ...unreadable, repeated, event('Last')];
    await transport.publish(values.map((value) => ({ key: userId, value }))).finally(() => transport.close());

    await eventually(async () => {
      const { items } = await audited({ userId, sort: 'position', order: 'asc' });
      expect(items.map(({ summary }) => summary)).toEqual(['Repeated', 'Last']);
    });
    const parked = await query(
      insides.databaseUrl('audit'),
      'SELECT value FROM parked_events ORDER BY parked_at',
    );
    expect(parked.map(({ value }) => value.toString())).toEqual(unreadable);
  });

  test('Ctrl-C stops every server, frees every port and removes endpoints.json', async () => {
    const servers = serversOf(data);
    const { code, output } = await running.stop();

    expect({ code, output }).toEqual({ code: 0, output: expect.stringMatching(/Stopped\.\n$/) });
    for (const pid of servers) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    for (const one of Object.values(insides.ports)) (await listen(one)).close();
    expect(fs.existsSync(join(data, 'endpoints.json'))).toBe(false);
  });

  test('the demo starts a sandbox that is not up, and stops it afterwards', async () => {
    const { code, output } = await nross(['demo', '--data', data]).ended;

    expect({ code, output }).toEqual({ code: 0, output: expect.stringContaining('B.4.5.2') });
    expect(fs.readdirSync(join(data, 'demo'))).toEqual(['chain.pem', 'issued.pem', 'revoked.pem']);
    expect(fs.existsSync(join(data, 'endpoints.json'))).toBe(false);
  });

  test('the folder keeps Kafka: without Java it asks for Java, in one sentence', async () => {
    expect(await refusedStart(data, port, withoutJava())).toBe(
      'Kafka needs Java 17 or later, which is missing: install it and put `java` on the PATH.',
    );
  });
});

test('without Java, events travel through PostgreSQL, and the folder keeps that once Java is there', async () => {
  const data = dataFolder();
  let logins = 0;
  for (const options of [withoutJava(), {}]) {
    const running = await up(data, 22_200, options);
    const office = await officeOf(data);
    try {
      expect(running.output()).toMatch(/Events +a PostgreSQL table/);
      expect((await office.stage.folder.readEndpoints()).events).toBe('postgres');
      const auditor = await office.holder('auditor');
      const { user } = await auditor.call(api.getSession, {});
      // The auditor logged in once when the sandbox was made, and again after each start.
      const expected = 1 + ++logins;
      await eventually(async () => {
        const filter = { userId: user.id, type: 'session.opened' };
        expect((await auditor.call(api.listAuditEntries, filter)).total).toBe(expected);
      });
    } finally {
      await office.dismiss();
      await running.stop();
    }
  }
  expect(fs.existsSync(join(data, 'kafka'))).toBe(false);
});
