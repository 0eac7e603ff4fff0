import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from '@jest/globals';
import {
  canRunKafka,
  lockDataFolder,
  startKafka,
  startPostgres,
  startTemporal,
  type Server,
} from '@nross/local-servers';
import { requireFreePorts, StartupError } from '@nross/machine';
import { openTransport, prepareTransport, type Message } from '@nross/platform';
import { Client, Connection } from '@temporalio/client';
import pg from 'pg';

const FIRST_INSTALL_MS = 600_000;
const environment = { ...process.env };
const running: Server[] = [];
let scratch: string;
let dataDir: string;

beforeEach(() => {
  // Closed to other users, so under root PostgreSQL's account cannot walk down to the data.
  scratch = fs.mkdtempSync(join(tmpdir(), 'nross-'));
  dataDir = join(scratch, 'Peña, data #1');
});

afterEach(async () => {
  process.env = { ...environment };
  await Promise.all(running.splice(0).map((server) => server.stop()));
  fs.rmSync(scratch, { recursive: true });
});

const at = (port: number) => ({ dataDir, port, progress: () => undefined });

async function tracked<T extends Server>(starting: Promise<T>) {
  const server = await starting;
  running.push(server);
  return server;
}

const startAll = (port: number) =>
  Promise.all([
    tracked(startPostgres(at(port))),
    tracked(startTemporal(at(port + 1))),
    tracked(startKafka({ ...at(port + 2), controllerPort: port + 3 })),
  ]);

const recordedPid = (server: string) => Number.parseInt(fs.readdirSync(join(dataDir, 'run', server))[0]);

async function query(url: string, sql: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query(sql).finally(() => client.end())).rows;
}

async function withTemporal<T>(address: string, work: (client: Client) => Promise<T>) {
  const connection = await Connection.connect({ address });
  return work(new Client({ connection })).finally(() => connection.close());
}

async function expectRefusal(attempt: Promise<unknown>, sentence: RegExp) {
  await expect(attempt).rejects.toBeInstanceOf(StartupError);
  await expect(attempt).rejects.toThrow(sentence);
}

describe('the servers', () => {
  test(
    'keep their data through SIGKILL and through a stop, and come back on other ports and other builds',
    async () => {
      const event = { key: 'user', value: 'enrolled' };
      const [postgres, temporal, { brokers }] = await startAll(21000);
      await query(postgres.url, `CREATE TABLE people AS SELECT upper('Peña') AS name`);
      await withTemporal(temporal.address, ({ workflow }) =>
        workflow.start('enrol', { workflowId: 'waiting', taskQueue: 'nobody' }),
      );
      await prepareTransport({ kind: 'kafka', brokers });
      const publisher = openTransport({ kind: 'kafka', brokers }, console);
      await publisher.publish([event]).finally(() => publisher.close());

      async function expectDataAfterStart(port: number) {
        const lock = await lockDataFolder(dataDir);
        const [postgres, temporal, { brokers }] = await startAll(port);
        expect(await query(postgres.url, 'SELECT name FROM people')).toEqual([{ name: 'PEÑA' }]);
        const { status } = await withTemporal(temporal.address, ({ workflow }) =>
          workflow.getHandle('waiting').describe(),
        );
        expect(status.name).toBe('RUNNING');
        await prepareTransport({ kind: 'kafka', brokers });
        const reader = openTransport({ kind: 'kafka', brokers }, console);
        const read = new Promise<Message>((resolve) => {
          reader.subscribe(`group-${port}`, async ([message]) => resolve(message), 1);
        });
        expect(await read.finally(() => reader.close())).toEqual(event);
        await lock.release();
      }

      for (const server of ['postgresql', 'temporal', 'kafka']) process.kill(recordedPid(server), 'SIGKILL');
      for (const { crashed } of running.splice(0)) {
        expect((await crashed).message).toMatch(/stopped \(SIGKILL\): see .*logs.*\.log/);
      }
      process.env.NROSS_CONDA_FORGE = 'off';
      await expectDataAfterStart(21010);

      const stopped = running.splice(0);
      await Promise.all(stopped.map((server) => server.stop()));
      await requireFreePorts([21010, 21011, 21012, 21013]);
      delete process.env.NROSS_CONDA_FORGE;
      await expectDataAfterStart(21020);
      expect(await Promise.race([...stopped.map(({ crashed }) => crashed), 'no crash'])).toBe('no crash');
    },
    FIRST_INSTALL_MS,
  );

  test('PostgreSQL admits only its password, on loopback, and opens no folder to others', async () => {
    const { url } = await tracked(startPostgres(at(21030)));

    await expect(query(url.replace(/:\w+@/, ':guess@'), 'SELECT')).rejects.toMatchObject({ code: '28P01' });
    expect(await query(url, 'SHOW listen_addresses')).toEqual([{ listen_addresses: '127.0.0.1' }]);
    for (const path of [scratch, dataDir, join(dataDir, 'postgresql', 'password')]) {
      expect(fs.statSync(path).mode & 0o077).toBe(0);
    }
  });

  test('a server that cannot start names its log', async () => {
    const squatter = createServer((socket) => socket.destroy()).listen(21031, '127.0.0.1');
    await once(squatter, 'listening');
    try {
      await expectRefusal(requireFreePorts([21030, 21031]), /Port 21031 is in use.*--port/);
      await expectRefusal(startPostgres(at(21031)), /PostgreSQL stopped .*postgresql\.log/);
    } finally {
      squatter.close();
    }
  });

  test('a port that does not exist is refused', () =>
    expectRefusal(requireFreePorts([65536]), /Port 65536 .*--port/));
});

describe('the data folder', () => {
  test('admits one of many simultaneous starts over a stale lock, and another after release', async () => {
    // A live process that began at another time: the id has been used again.
    fs.mkdirSync(join(dataDir, 'run', 'lock'), { recursive: true });
    fs.writeFileSync(join(dataDir, 'run', 'lock', `${process.pid}-earlier`), '');

    const starts = Array.from({ length: 10 }, () => lockDataFolder(dataDir));
    const outcomes = await Promise.allSettled(starts);

    expect(outcomes.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
    await expectRefusal(lockDataFolder(dataDir), new RegExp(`process ${process.pid}: .*--data`));
    await (await Promise.any(starts)).release();
    await (await lockDataFolder(dataDir)).release();
  });

  test('is cleared of servers left running, but spares a stranger with a recorded id', async () => {
    const leftover = await tracked(startPostgres(at(21050)));
    const stranger = spawn('sleep', ['600']);
    fs.mkdirSync(join(dataDir, 'run', 'kafka'));
    fs.writeFileSync(join(dataDir, 'run', 'kafka', `${stranger.pid}-earlier`), '');
    const strangerEnded = once(stranger, 'exit');

    await lockDataFolder(dataDir).finally(() => stranger.kill('SIGHUP'));

    await requireFreePorts([21050]);
    await leftover.crashed;
    expect(await strangerEnded).toEqual([null, 'SIGHUP']);
  });

  test('is refused when it is a file', async () => {
    fs.writeFileSync(dataDir, '');
    await expectRefusal(lockDataFolder(dataDir), /cannot be written.*--data/);
  });
});

describe('on a machine with few tools', () => {
  /** Leaves an empty cache, and only these shell scripts on the PATH. */
  function provideTools(scripts: Record<string, string>) {
    for (const [name, script] of Object.entries(scripts)) {
      fs.writeFileSync(join(scratch, name), `#!/bin/sh\n${script}`, { mode: 0o755 });
    }
    Object.assign(process.env, { PATH: scratch, NROSS_CACHE: join(scratch, 'the cache') });
  }
  const java = (version: string) => `echo 'openjdk version "${version}"' >&2`;
  const kafka = () => startKafka({ ...at(21060), controllerPort: 21061 });

  test.each([
    ['no Java', { mvn: '' }, /Java 17 or later.*install/],
    ['an old Java', { java: java('1.8.0_402'), mvn: '' }, /Java 17 or later.*install/],
    ['no Maven', { java: java('21') }, /Maven, which is missing: install/],
  ])('Kafka cannot run with %s, and says so', async (_, tools, sentence) => {
    provideTools(tools);
    expect(await canRunKafka()).toBe(false);
    await expectRefusal(kafka(), sentence);
  });

  test('Temporal asks for micromamba or pip', async () => {
    provideTools({});
    await expectRefusal(
      startTemporal(at(21060)),
      /Temporal is missing: install micromamba or Python 3 with pip/,
    );
  });

  test('conda-forge is asked before pip, and a failure there is reported, not skipped', async () => {
    provideTools({
      python3: '',
      micromamba: '[ "$1" = --version ] || { echo "error libmamba No route"; exit 1; }',
    });
    await expectRefusal(startTemporal(at(21060)), /temporalio-cli=.*No route.*NROSS_CONDA_FORGE=off/);
    expect(fs.readdirSync(join(scratch, 'the cache'))).toEqual([]);
  });

  test('an install that fails halfway gives the cause and leaves nothing in the cache', async () => {
    provideTools({
      java: java('17.0.15'),
      mvn: '[ "$1" = --version ] || { : > half.jar; echo "[ERROR] connection reset"; exit 1; }',
    });
    expect(await canRunKafka()).toBe(true);
    await expectRefusal(kafka(), /connection reset.*check the network/);
    expect(fs.readdirSync(join(scratch, 'the cache'))).toEqual([]);
  });
});
