import { randomUUID } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, describe, expect, test } from '@jest/globals';
import { startKafka, startPostgres, type Server } from '@nross/local-servers';
import {
  openTransport,
  prepareTransport,
  type EventTransport,
  type Message,
  type TransportSettings,
} from '@nross/platform';
import { eventually } from '../support/sandbox';

type Start = (dataDir: string) => Promise<{ server: Server; settings: TransportSettings }>;

const progress = () => undefined;

const kafka: Start = async (dataDir) => {
  const server = await startKafka({ dataDir, port: 21100, controllerPort: 21101, progress });
  return { server, settings: { kind: 'kafka', brokers: server.brokers } };
};

const postgres: Start = async (dataDir) => {
  const server = await startPostgres({ dataDir, port: 21102, progress });
  return { server, settings: { kind: 'postgres', url: server.url } };
};

const numbers = (count: number) => Array.from({ length: count }, (_, n) => String(n));
const values = (messages: Message[]) => messages.map(({ value }) => value);

async function until(condition: () => boolean) {
  const deadline = Date.now() + 60_000;
  while (!condition()) {
    if (Date.now() > deadline) throw new Error(`Never came true: ${condition}`);
    await sleep(20);
  }
}

describe.each([
  ['Kafka', kafka],
  ['PostgreSQL', postgres],
])('events over %s', (name, start) => {
  let dataDir: string;
  let server: Server;
  let settings: TransportSettings;
  const opened: EventTransport[] = [];

  beforeAll(async () => {
    dataDir = mkdtempSync(join(tmpdir(), 'nross events '));
    ({ server, settings } = await start(dataDir));
    await Promise.all([prepareTransport(settings), prepareTransport(settings)]);
  }, 600_000);

  afterEach(() => Promise.all(opened.splice(0).map((transport) => transport.close())));

  afterAll(async () => {
    await server.stop();
    rmSync(dataDir, { recursive: true });
  });

  const signalServer = (signal: NodeJS.Signals) =>
    process.kill(Number.parseInt(readdirSync(join(dataDir, 'run', name.toLowerCase()))[0]), signal);

  /** The tests share one stream, so each marks its own keys and groups. */
  function scenario() {
    const mark = randomUUID();
    const warnings: object[] = [];
    const open = () => {
      const transport = openTransport(settings, { warn: (details) => warnings.push(details) });
      opened.push(transport);
      return transport;
    };
    const transport = open();
    return {
      transport,
      open,
      warnings,
      publish: (key: string, texts: string[], through = transport) =>
        through.publish(texts.map((value) => ({ key: mark + key, value }))),
      member(group: string, handle?: (message: Message) => unknown) {
        const handled: Message[] = [];
        const subscription = transport.subscribe(
          mark + group,
          async ([{ key, value }]) => {
            if (!key.startsWith(mark)) return;
            const message = { key: key.slice(mark.length), value };
            await handle?.(message);
            handled.push(message);
          },
          1,
        );
        return { ...subscription, handled };
      },
    };
  }

  test('every new group gets everything from the beginning, unchanged', async () => {
    const { publish, member, warnings } = scenario();
    const texts = ['{"name":"Peña 日本 🔑"}', '', 'NULL', 'a\\b, "c"\n{d}'];
    await publish('ñ', texts);
    await publish('ñ', []);
    await prepareTransport(settings);

    for (const { handled } of [member('audit'), member('mail')]) {
      await until(() => handled.length >= texts.length);
      expect(handled).toEqual(texts.map((value) => ({ key: 'ñ', value })));
    }
    expect(warnings).toEqual([]);
  });

  test('what is waiting comes in batches, and a group’s lag is what it has yet to read', async () => {
    const { transport, publish } = scenario();
    const group = randomUUID();
    const before = await transport.lag(group);
    await publish('a', numbers(7));
    expect(await transport.lag(group)).toBe(before + 7);

    const sizes = [];
    transport.subscribe(group, async (batch) => void sizes.push(batch.length), 5);
    await eventually(async () => expect(await transport.lag(group)).toBe(0));
    expect([Math.max(...sizes), sizes.reduce((sum, size) => sum + size)]).toEqual([5, before + 7]);
  });

  test("concurrent publishers lose nothing, and each key's messages stay in order", async () => {
    const { publish, member, open } = scenario();
    const { ready, handled } = member('audit');
    await ready;
    await Promise.all(
      numbers(8).map(async (key) => {
        const transport = open();
        for (const value of numbers(50)) await publish(key, [value], transport);
      }),
    );

    await until(() => handled.length >= 400);
    for (const key of numbers(8)) {
      expect(values(handled.filter((message) => message.key === key))).toEqual(numbers(50));
    }
  });

  test('a group resumes where it stopped, even in the middle of a backlog', async () => {
    const { publish, member } = scenario();
    await publish('a', numbers(20));
    let stopped: Promise<void> | undefined;
    const first = member('audit', ({ value }) => {
      if (value === '7') stopped = first.stop();
    });
    await until(() => stopped !== undefined);
    await stopped;
    const second = member('audit');

    await until(() => values(second.handled).includes('19'));
    expect(values(first.handled)).toEqual(numbers(8));
    expect(values(second.handled)).toEqual(numbers(20).slice(8));
  });

  test('two members of a group never both handle a message, and either carries on alone', async () => {
    const { publish, member } = scenario();
    const first = member('audit');
    await first.ready;
    const second = member('audit');
    await second.ready;
    const handled = () => [...first.handled, ...second.handled].map(({ key, value }) => `${value} ${key}`);

    await Promise.all(numbers(30).map((key) => publish(key, ['shared'])));
    await until(() => handled().length >= 30);
    await first.stop();
    await Promise.all(numbers(30).map((key) => publish(key, ['alone'])));
    await until(() => new Set(handled()).size === 60);

    expect(handled()).toHaveLength(60);
  });

  test('a handler that throws anything gets the same message again, and nothing is skipped', async () => {
    const { publish, member, warnings } = scenario();
    const failures = [new TypeError('type'), new SyntaxError('syntax'), 'a string', undefined];
    const attempts: string[] = [];
    const { handled } = member('audit', ({ value }) => {
      attempts.push(value);
      if (value === '1' && failures.length > 0) throw failures.shift();
    });
    await publish('a', numbers(3));

    await until(() => handled.length >= 3);
    expect(attempts).toEqual(['0', '1', '1', '1', '1', '1', '2']);
    expect(warnings).toHaveLength(4);
  });

  test('a slow handler keeps its message from the other member', async () => {
    const { publish, member } = scenario();
    const attempts: string[] = [];
    const slow = async ({ value }: Message) => {
      attempts.push(value);
      if (value === '0') await sleep(8000);
    };
    await member('audit', slow).ready;
    await member('audit', slow).ready;
    await publish('a', numbers(2));

    await until(() => attempts.includes('1'));
    expect(attempts).toEqual(numbers(2));
  });

  test('a stop abandons a handler that hangs, and the next member gets its message', async () => {
    const { publish, member } = scenario();
    let hanging = false;
    const first = member('audit', () => new Promise(() => (hanging = true)));
    await publish('a', numbers(2));
    await until(() => hanging);
    await first.stop();

    const { handled } = member('audit');
    await until(() => handled.length >= 2);
    expect(values(handled)).toEqual(numbers(2));
  });

  test('a publisher and a subscription outlive a server that is killed and started again', async () => {
    const { publish, member } = scenario();
    const { handled } = member('audit');
    await publish('a', ['before']);
    await until(() => handled.length > 0);

    signalServer(name === 'Kafka' ? 'SIGKILL' : 'SIGQUIT');
    await server.crashed;
    await server.stop();
    await expect(publish('a', ['during'])).rejects.toThrow();
    const late = member('mail');
    ({ server } = await start(dataDir));
    await prepareTransport(settings);
    await publish('a', ['after']);

    await until(() => [handled, late.handled].every((messages) => values(messages).includes('after')));
    expect([...new Set(values(handled))]).toEqual(['before', 'after']);
    expect(values(late.handled)).toEqual(['before', 'after']);
  });

  test('closing does not wait for a server that has stopped answering', async () => {
    const { publish, member, open, transport } = scenario();
    await member('audit').ready;
    signalServer('SIGSTOP');
    try {
      member('mail');
      const publisher = open();
      const refused = expect(publish('a', ['unheard'], publisher)).rejects.toThrow();
      await Promise.all([transport.close(), publisher.close(), refused]);
    } finally {
      signalServer('SIGCONT');
      await prepareTransport(settings);
    }
    await expect(publish('a', ['late'])).rejects.toThrow('closed');
  });

  test('one call publishes more than fits in a Kafka batch', async () => {
    const { publish, member } = scenario();
    const texts = numbers(30).map((n) => n.padEnd(100_000, '.'));
    await publish('a', texts);

    const { handled } = member('audit');
    await until(() => handled.length >= texts.length);
    expect(values(handled)).toEqual(texts);
  });
});
