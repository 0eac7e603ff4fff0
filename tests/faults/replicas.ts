import { serviceNames } from '@nross/contracts';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { pipeline } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { nross } from '../support/nross-process';
import { eventually } from '../support/sandbox';

export const parts = [...serviceNames, 'worker'];

/** Two machines, each with one replica of every part. */
export const hosts = ['127.0.0.2', '127.0.0.3'];
export const portOf = (part) => 24_200 + parts.indexOf(part) * 3;

/** Runs `nross serve` as an orchestrator would: what ends is started again. */
export class Replicas {
  current = new Map();
  runs = [];
  stopping = false;
  turn = 0;

  constructor(configOf) {
    this.configOf = configOf;
  }

  async start() {
    this.supervisors = parts.flatMap((part) => hosts.map((host) => this.supervise(part, host)));
    this.balancer = createServer((client) => this.balance(client.on('error', () => undefined)));
    await once(this.balancer.listen(portOf('gateway'), '127.0.0.1'), 'listening');
    await this.ready();
  }

  get gateway() {
    return `https://127.0.0.1:${portOf('gateway')}`;
  }

  ask(part, host, path) {
    return fetch(`http://${host}:${portOf(part) + 2}${path}`, { headers: { connection: 'close' } });
  }

  async ready() {
    for (const part of parts) {
      for (const host of hosts) {
        await eventually(async () => {
          const answer = await this.ask(part, host, '/ready').catch(() => undefined);
          if (!answer?.ok)
            throw new Error(
              `${part} is not ready:\n${this.current.get(`${part} ${host}`).output().slice(-2000)}`,
            );
        }, 180);
      }
    }
  }

  kill(part, some = hosts) {
    for (const host of some) this.current.get(`${part} ${host}`).child.kill('SIGKILL');
  }

  /** All that every replica has printed. */
  lines() {
    return this.runs.flatMap((run) => run.output().split('\n').slice(0, -1));
  }

  /** Returns their exit codes. */
  async stop() {
    this.stopping = true;
    this.balancer?.close();
    for (const { child } of this.current.values()) child.kill('SIGTERM');
    await Promise.all(this.supervisors ?? []);
    return Promise.all([...this.current.values()].map(async ({ ended }) => (await ended).code));
  }

  async supervise(part, host) {
    while (!this.stopping) {
      const run = nross([
        'serve',
        part,
        '--config',
        this.configOf(part),
        '--listen',
        host,
        '--port',
        String(portOf(part)),
      ]);
      this.current.set(`${part} ${host}`, run);
      this.runs.push(run);
      await run.ended;
      await sleep(500);
    }
  }

  /** A load balancer that passes TCP through, to a gateway that is up. */
  async balance(client) {
    for (const host of this.turn++ % 2 ? hosts : hosts.toReversed()) {
      const server = connect({ port: portOf('gateway'), host, noDelay: true });
      if (await once(server, 'connect').catch(() => undefined))
        return pipeline(client.setNoDelay(), server, client, () => undefined);
    }
    client.destroy();
  }
}
