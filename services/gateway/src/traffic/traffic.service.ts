import { Injectable } from '@nestjs/common';
import type { RateLimits } from '@nross/contracts';
import { Context, correlationHeader } from '@nross/platform';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { Counter, Histogram } from 'prom-client';
import { RateLimiterMemory, type RateLimiterRes } from 'rate-limiter-flexible';
import { ConnectionsService } from '../connections/connections.service';
import { GatewaySettings } from '../settings/gateway-settings';

/** Limits, counts and logs the calls that reach the gateway. */
@Injectable()
export class TrafficService {
  private readonly limiters: Record<keyof RateLimits, RateLimiterMemory>;
  private readonly limited: Counter<'service'>;
  private readonly durations: Histogram<'service' | 'status'>;

  constructor(
    private readonly settings: GatewaySettings,
    private readonly context: Context,
    private readonly connections: ConnectionsService,
  ) {
    const limiter = (limit: keyof RateLimits) =>
      new RateLimiterMemory({ points: settings.limits[limit], duration: 60 });
    this.limiters = {
      callsPerMinute: limiter('callsPerMinute'),
      loginsPerMinute: limiter('loginsPerMinute'),
      statusCallsPerMinute: limiter('statusCallsPerMinute'),
    };
    const registers = [context.settings.monitor.registry];
    this.limited = new Counter({
      name: 'nross_rate_limited_total',
      help: 'Calls that were refused for their rate',
      labelNames: ['service'],
      registers,
    });
    this.limited.inc({ service: 'gateway' }, 0);
    this.durations = new Histogram({
      name: 'nross_http_request_seconds',
      help: 'The time to answer a call',
      labelNames: ['service', 'status'],
      registers,
    });
  }

  watch(server: FastifyInstance, limit: keyof RateLimits): void {
    server.addHook('onRequest', (request, reply) =>
      this.limit(limit, reply.header(correlationHeader, request.id)),
    );
    server.addHook('onResponse', (_, reply, done) => {
      this.record(reply, limit === 'statusCallsPerMinute');
      done();
    });
  }

  /** By address, since anyone can make themselves any number of certificates. */
  async limit(limit: keyof RateLimits, reply: FastifyReply): Promise<void> {
    try {
      await this.limiters[limit].consume(this.connections.addressOf(reply.request));
    } catch (excess) {
      this.limited.inc({ service: 'gateway' });
      void reply.header('retry-after', Math.ceil((excess as RateLimiterRes).msBeforeNext / 1000));
      const what = limit === 'loginsPerMinute' ? 'logins' : 'calls';
      throw new Refusal(
        'too-many-calls',
        `One address may make ${this.settings.limits[limit]} ${what} a minute.`,
      );
    }
  }

  /** A line names the route and not the URL, which holds what people typed. */
  private record({ request, statusCode: status, elapsedTime: ms }: FastifyReply, readOnly: boolean): void {
    this.durations.observe({ service: 'gateway', status: `${Math.floor(status / 100)}xx` }, ms / 1000);
    const { id: correlationId, method } = request;
    const routine = status === 429 || (status < 500 && (readOnly || method === 'GET'));
    const level = routine ? 'debug' : 'info';
    if (!this.context.log.isLevelEnabled(level)) return;
    const call = { correlationId, method, route: request.routeOptions.url, status, ms: Math.round(ms) };
    this.context.log[level](call, 'A call was answered');
  }
}
