import cookies from '@fastify/cookie';
import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { api, apiPrefix, file, routeOf, type Endpoint } from '@nross/contracts';
import { correlated, Peers, refusalIn } from '@nross/platform';
import { enforce } from '@nross/policy';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { AuthenticationService, type Authentication } from '../authentication/authentication.service';
import { permits, requirePermission, sameSite } from '../authentication/permissions';
import { RefusalAuditService } from '../authentication/refusal-audit.service';
import { ConnectionsService } from '../connections/connections.service';
import { PresenceService } from '../connections/presence.service';
import { TrafficService } from '../traffic/traffic.service';
import { acceptOnlyJson, idempotencyKeyOf, inputOf } from './input';
import { OwnEndpointsService, type OwnEndpoint } from './own-endpoints.service';

/** Not left to Helmet, which builds them anew for each call and would slow the decision endpoint by 3 to 4%. */
const safetyHeaders = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
};

/** Gives every endpoint of the API its route. */
@Injectable()
export class RoutesService {
  private readonly authentications = new WeakMap<FastifyRequest, Authentication>();

  constructor(
    private readonly host: HttpAdapterHost,
    private readonly authenticator: AuthenticationService,
    private readonly connections: ConnectionsService,
    private readonly refusals: RefusalAuditService,
    private readonly own: OwnEndpointsService,
    private readonly peers: Peers,
    private readonly presence: PresenceService,
    private readonly traffic: TrafficService,
  ) {}

  async onModuleInit(): Promise<void> {
    const server = this.host.httpAdapter.getInstance<FastifyInstance>();
    server.addHook('onRoute', requirePermission);
    server.addHook('onRequest', async (_, reply) => void reply.headers(safetyHeaders));
    this.presence.watch(server);
    this.traffic.watch(server, 'callsPerMinute');
    acceptOnlyJson(server);
    await server.register(cookies);

    for (const endpoint of Object.values<Endpoint>(api)) {
      const { method, path } = routeOf(endpoint);
      server.route({
        method,
        url: apiPrefix + path.replace(/{(\w+)}/g, ':$1'),
        config: { permission: endpoint.permission },
        bodyLimit: endpoint.bodyLimit,
        // Before the body is read, so that a stranger cannot make us read a large one.
        onRequest: (request) => correlated(request.id, () => this.admit(endpoint, request)),
        preHandler: endpoint === api.logIn ? [this.presence.requireFresh.bind(this.presence)] : [],
        handler: (request, reply) => correlated(request.id, () => this.answer(endpoint, request, reply)),
        onError: async (request, _, error) => {
          const refusal = refusalIn(error);
          if (!refusal) return;
          const actor = this.authentications.get(request)?.principal;
          await correlated(request.id, () => this.refusals.record(refusal, endpoint, request, actor));
        },
      });
    }
  }

  private async admit(endpoint: Endpoint, request: FastifyRequest): Promise<void> {
    enforce(sameSite(request));
    if (endpoint.permission === 'anyone') return;
    const authentication = await this.authenticator.authenticate(request);
    this.authentications.set(request, authentication);
    this.presence.noteSession(request);
    enforce(permits(endpoint, authentication));
  }

  private async answer(endpoint: Endpoint, request: FastifyRequest, reply: FastifyReply): Promise<unknown> {
    // A body can be held back, and a revocation made meanwhile must count.
    if (request.body !== undefined) await this.admit(endpoint, request);
    const input = inputOf(endpoint, request);
    const authentication = this.authentications.get(request);
    const result =
      endpoint.service === 'gateway' || !authentication
        ? await this.own.answers[endpoint.name as OwnEndpoint]({ input, request, reply, authentication })
        : await this.peers.forward(endpoint, input, {
            ...authentication.principal,
            idempotencyKey: idempotencyKeyOf(request),
            address: this.connections.addressOf(request),
          });
    if (endpoint.creates) void reply.status(201);
    if (endpoint.output !== file) return result;

    const { fileName, mediaType, base64 } = file.parse(result);
    const escaped = encodeURIComponent(fileName).replace(
      /['()*]/g,
      (mark) => `%${mark.charCodeAt(0).toString(16)}`,
    );
    void reply.type(mediaType).header('content-disposition', `attachment; filename*=UTF-8''${escaped}`);
    return Buffer.from(base64, 'base64');
  }
}
