import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { lookups } from '@nross/contracts';
import { Context, correlationIdOf, Peers, problemOf, sendProblem, sha256 } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { fastify, type FastifyInstance, type FastifyReply, type FastifyRequest } from 'fastify';
import { GatewaySettings } from '../settings/gateway-settings';
import { TrafficService } from '../traffic/traffic.service';
import { unreadableCalls } from '../traffic/unreadable-calls';
import { RegistrationService } from './registration.service';

/** The CA's certificate, CRL and OCSP. They are signed, and clients fetch them over plain HTTP without a login. */
@Injectable()
export class PkiService {
  readonly server = fastify({
    bodyLimit: 16 * 1024,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    genReqId: correlationIdOf,
    ...unreadableCalls,
  });

  constructor(
    private readonly settings: GatewaySettings,
    private readonly peers: Peers,
    private readonly context: Context,
    private readonly traffic: TrafficService,
    private readonly registration: RegistrationService,
    private readonly host: HttpAdapterHost,
  ) {}

  /** On the gateway's own port too, which is the only address that a desk is given. */
  onApplicationBootstrap(): void {
    this.serveRoot(this.host.httpAdapter.getInstance<FastifyInstance>());
  }

  async onModuleInit(): Promise<void> {
    const { server, peers } = this;
    // The directives are those of RFC 9919, with no time to live: a revocation must show at once.
    const send = (reply: FastifyReply, type: string, { base64 }: { base64: string }) => {
      const body = Buffer.from(base64, 'base64');
      return reply
        .type(type)
        .headers({
          'cache-control': 'max-age=0, public, no-transform, must-revalidate',
          etag: `"${sha256(body)}"`,
        })
        .send(body);
    };
    const ocsp = async (reply: FastifyReply, base64: string) => {
      await this.registration.catchUp();
      const answer = await peers.ask(lookups.answerOcsp, { base64 });
      void reply.headers({
        'last-modified': new Date(answer.thisUpdate).toUTCString(),
        expires: new Date(answer.nextUpdate).toUTCString(),
      });
      return send(reply, 'application/ocsp-response', answer);
    };

    this.traffic.watch(server, 'statusCallsPerMinute');
    server.removeAllContentTypeParsers();
    server.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
    server.setNotFoundHandler((_, reply) =>
      sendProblem(reply, new Refusal('not-found', 'There is no such route.').problem),
    );
    server.setErrorHandler((error, _, reply) => sendProblem(reply, problemOf(error, this.context.log)));

    this.serveRoot(server);
    for (const path of ['/ca', '/ca/:number(^\\d{1,6})']) {
      const which = ({ params }: FastifyRequest) => ({
        number: Number((params as { number?: string }).number) || undefined,
      });
      server.get(`${path}.crt`, async (request, reply) =>
        send(
          reply,
          'application/pkix-cert',
          await peers.ask(lookups.getAuthorityCertificate, which(request)),
        ),
      );
      server.get(`${path}.crl`, async (request, reply) =>
        send(reply, 'application/pkix-crl', await peers.ask(lookups.getCrl, which(request))),
      );
    }
    server.post<{ Body?: Buffer }>('/ocsp', ({ body }, reply) => ocsp(reply, body?.toString('base64') ?? ''));
    server.get<{ Params: { '*': string } }>('/ocsp/*', ({ params }, reply) =>
      ocsp(reply, params['*'].replace(/^\/+/, '').replaceAll(' ', '+')),
    );
    await server.listen(this.settings.pki);
  }

  /** One certificate, so that its fingerprint vouches for the whole file. PEM, which curl and Windows both read. */
  private serveRoot(server: FastifyInstance): void {
    server.get('/root.crt', { config: { permission: 'anyone' } }, (_, reply) =>
      reply
        .type('application/x-x509-ca-cert')
        .header('cache-control', 'no-cache')
        .send(Buffer.from(this.settings.root)),
    );
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.server.close();
  }
}
