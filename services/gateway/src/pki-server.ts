import { Injectable } from '@nestjs/common';
import { lookups } from '@nross/contracts';
import { Context, Peers, problemOf, sendProblem } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { fastify, type FastifyReply } from 'fastify';
import { GatewaySettings } from './gateway-settings';
import { unreadableCalls } from './unreadable-calls';

/** The CA's certificate, CRL and OCSP. They are signed, and clients fetch them over plain HTTP without a login. */
@Injectable()
export class PkiServer {
  private readonly server = fastify({
    bodyLimit: 16 * 1024,
    requestTimeout: 10_000,
    forceCloseConnections: true,
    ...unreadableCalls,
  });

  constructor(
    private readonly settings: GatewaySettings,
    private readonly peers: Peers,
    private readonly context: Context,
  ) {}

  async onModuleInit(): Promise<void> {
    const { server, peers } = this;
    // No cache may keep an answer: a revocation must show at once.
    const send = (reply: FastifyReply, type: string, { base64 }: { base64: string }) =>
      reply.type(type).header('cache-control', 'no-cache').send(Buffer.from(base64, 'base64'));
    const ocsp = async (reply: FastifyReply, base64: string) =>
      send(reply, 'application/ocsp-response', await peers.ask(lookups.answerOcsp, { base64 }));

    server.removeAllContentTypeParsers();
    server.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
    server.setNotFoundHandler((_, reply) =>
      sendProblem(reply, new Refusal('not-found', 'There is no such route.').problem),
    );
    server.setErrorHandler((error, _, reply) => sendProblem(reply, problemOf(error, this.context.log)));

    server.get('/ca.crt', async (_, reply) =>
      send(reply, 'application/pkix-cert', await peers.ask(lookups.getAuthorityCertificate, {})),
    );
    server.get('/ca.crl', async (_, reply) =>
      send(reply, 'application/pkix-crl', await peers.ask(lookups.getCrl, {})),
    );
    server.post<{ Body?: Buffer }>('/ocsp', ({ body }, reply) => ocsp(reply, body?.toString('base64') ?? ''));
    server.get<{ Params: { '*': string } }>('/ocsp/*', ({ params }, reply) =>
      ocsp(reply, params['*'].replace(/^\/+/, '').replaceAll(' ', '+')),
    );
    await server.listen(this.settings.pki);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.server.close();
  }
}
