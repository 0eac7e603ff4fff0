import { fastify } from 'fastify';
import { collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import type { Stoppable } from '../runtime/stoppable';
import { within } from '../runtime/waiting';
import { type GaugeName, gauges, type Reading } from './gauges';

/** A server that is down must not cost a scrape its other figures. */
const patienceMs = 4000;

interface Reader {
  service: string;
  name: GaugeName;
  read: () => Promise<Reading>;
}

/** What a process tells its operators: whether it lives, whether it is ready, and its metrics. */
export class Monitor {
  readonly registry = new Registry();
  private readonly readers: Reader[] = [];
  private readonly needs: (() => Promise<unknown>)[] = [];

  /** A gauge is read when it is scraped, so it costs nothing in between. */
  report(service: string, name: GaugeName, read: Reader['read']): void {
    this.readers.push({ service, name, read });
  }

  reportServer(service: string, server: string, ask: () => Promise<unknown>): void {
    this.report(service, 'nross_dependency_up', async () => [{ server, value: Number(await succeeds(ask)) }]);
  }

  /** The process is not ready while this check fails. */
  need(check: () => Promise<unknown>): void {
    this.needs.push(check);
  }

  /** Call it once everything else has started. */
  async listen(address: { host: string; port: number }): Promise<Stoppable> {
    // Sampling the event loop finely would cost an idle process more than all else, so its percentiles are left out.
    collectDefaultMetrics({ register: this.registry, eventLoopMonitoringPrecision: 1000 });
    for (const { name } of this.registry.getMetricsAsArray())
      if (/^nodejs_eventloop_lag_\w+_seconds/.test(name)) this.registry.removeSingleMetric(name);
    const server = fastify({ forceCloseConnections: true });
    server.get('/live', () => 'live\n');
    server.get('/ready', async (_, reply) =>
      (await Promise.all(this.needs.map(succeeds))).every(Boolean)
        ? 'ready\n'
        : reply.status(503).send('not ready\n'),
    );
    server.get('/metrics', async (_, reply) =>
      reply.type(this.registry.contentType).send(await this.scrape()),
    );
    await server.listen(address);
    return { stop: () => server.close() };
  }

  private async scrape(): Promise<string> {
    const readings = await Promise.all(
      this.readers.map(async ({ read, ...reader }) => ({
        ...reader,
        reading: await within(patienceMs, read()).catch(() => []),
      })),
    );
    const present = new Registry();
    for (const [name, [help, ...labels]] of Object.entries(gauges)) {
      const gauge = new Gauge<string>({
        name,
        help,
        labelNames: ['service', ...labels],
        registers: [present],
      });
      for (const { service, reading } of readings.filter((one) => one.name === name)) {
        const series = typeof reading === 'number' ? [{ value: reading }] : reading;
        for (const { value, ...own } of series) gauge.set({ service, ...own }, value);
      }
    }
    return Registry.merge([this.registry, present]).metrics();
  }
}

function succeeds(check: () => Promise<unknown>): Promise<boolean> {
  return within(patienceMs / 2, check()).then(
    () => true,
    () => false,
  );
}
