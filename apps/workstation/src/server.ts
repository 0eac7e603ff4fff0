import cookies from '@fastify/cookie';
import { api, parse, workstationApi } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { problemOf, sendProblem, singlePageApp } from '@nross/serving';
import { fastify } from 'fastify';
import { deskChecks } from './checks';
import { serveDeskCalls } from './desk-calls';
import { allowCall, requireKnownOrigin } from './origins';
import { jsonOf, relayToGateway } from './relay';
import { Seats } from './seats';
import type { WorkstationSettings } from './settings';
import { setupCalls } from './setup';
import { serveSigning } from './signing';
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

  const { gateway, signsFor = [], setup } = settings;
  serveDeskCalls(server, {
    getDesk: () => ({ gateway: gateway.url, signsFor, setup: null }),
    ...(setup && setupCalls(setup)),
    ...deskChecks(server, settings),
    ...serveSigning(server, settings),
  });
  server.options('/workstation/api/:name', allowCall);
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
