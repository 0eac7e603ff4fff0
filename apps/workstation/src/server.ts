import cookies from '@fastify/cookie';
import { api, parse, workstationApi } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { problemOf, sendProblem, singlePageApp } from '@nross/serving';
import { fastify, type FastifyReply, type FastifyRequest } from 'fastify';
import { jsonOf, relayToGateway } from './relay';
import { Seats } from './seats';
import type { WorkstationSettings } from './settings';
import { isTokenCall, tokenCalls } from './token-calls';

/** The client software on a desk (B.4.3.6.1). It listens on loopback only. */
export async function startWorkstation(settings: WorkstationSettings): Promise<{ stop(): Promise<void> }> {
  const { port, log } = settings;
  const server = fastify({ bodyLimit: api.uploadAttachment.bodyLimit, forceCloseConnections: true });
  const seats = new Seats(port);
  const calls = tokenCalls(settings, seats);

  await server.register(cookies);
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('application/json', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  server.setErrorHandler((error, _, reply) => sendProblem(reply, problemOf(error, log)));
  server.addHook('onRequest', async (request, reply) => requireKnownOrigin(request, reply, settings));
  server.addHook('preHandler', async (request) => {
    const seat = seats.of(request);
    if (seat) await seats.vacateLapsed([seat]);
  });

  server.options('/workstation/api/:name', (_, reply) =>
    reply
      .status(204)
      .headers({
        'access-control-allow-headers': 'content-type',
        'access-control-allow-private-network': 'true',
      })
      .send(),
  );
  server.post<{ Params: { name: string } }>('/workstation/api/:name', async (request, reply) => {
    const { name } = request.params;
    if (!isTokenCall(name)) throw new Refusal('not-found', 'There is no such route.');
    const { input, output } = workstationApi[name];
    return output.parse(await calls[name](parse(input, jsonOf(request.body)) as never, request, reply));
  });
  server.get('/workstation', (_, reply) => reply.redirect('/workstation/'));
  await server.register(singlePageApp, { prefix: '/workstation', folder: settings.pageFolder });
  relayToGateway(server, settings, seats);

  await server.listen({ host: '127.0.0.1', port });
  // A token that is pulled and put back between two calls must be unlocked again too.
  const watch = setInterval(() => void seats.vacateLapsed(), 2000).unref();
  return {
    async stop() {
      clearInterval(watch);
      await server.close();
      await seats.vacate(() => true);
    },
  };
}

/** Any page in the browser can send a request to loopback, and a hostile name can be pointed at it. */
function requireKnownOrigin(
  { headers, url }: FastifyRequest,
  reply: FastifyReply,
  { port, gateway }: WorkstationSettings,
): void {
  const { host = '', origin } = headers;
  const ownHost = [`127.0.0.1:${port}`, `localhost:${port}`].includes(host);
  const fromConsole = origin === new URL(gateway.url).origin && url.startsWith('/workstation/api/');
  if (ownHost && fromConsole) {
    void reply.headers({ 'access-control-allow-origin': origin, vary: 'origin' });
  } else if (!ownHost || (origin !== undefined && origin !== `http://${host}`)) {
    throw new Refusal('cross-site', 'The workstation answers only its own page and the console.');
  }
}
