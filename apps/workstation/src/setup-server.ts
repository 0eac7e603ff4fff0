import { problemOf, sendProblem, singlePageApp } from '@nross/serving';
import { fastify } from 'fastify';
import { serveDeskCalls } from './desk-calls';
import { requireKnownOrigin } from './origins';
import type { Setup, WorkstationSettings } from './settings';
import { setupCalls } from './setup';

type Settings = Pick<WorkstationSettings, 'port' | 'pageFolder' | 'log'> & { setup: Setup };

/** All that a desk serves until it knows its gateway: the page that asks for it. */
export async function startSetup({
  port,
  pageFolder,
  log,
  setup,
}: Settings): Promise<{ stop(): Promise<void> }> {
  const server = fastify({ forceCloseConnections: true });
  server.removeAllContentTypeParsers();
  server.addContentTypeParser('application/json', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  server.setErrorHandler((error, _, reply) => sendProblem(reply, problemOf(error, log)));
  server.addHook('onRequest', async (request, reply) => requireKnownOrigin(request, reply, { port }));

  serveDeskCalls(server, setupCalls(setup));
  for (const path of ['/', '/workstation', '/workstation/', '/workstation/check', '/workstation/sign'])
    server.get(path, (_, reply) => reply.redirect('/workstation/settings'));
  await server.register(singlePageApp, { prefix: '/workstation', folder: pageFolder });

  await server.listen({ host: '127.0.0.1', port });
  return { stop: () => server.close() };
}
