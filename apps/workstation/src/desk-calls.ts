import { deskApi, parse, type DeskApi, type DeskOutput } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { jsonOf } from './relay';

export type DeskCalls = {
  [N in keyof DeskApi]?: (
    input: z.output<DeskApi[N]['input']>,
    request: FastifyRequest,
    reply: FastifyReply,
  ) => DeskOutput<N> | Promise<DeskOutput<N>>;
};

/** These change the settings and agree to signatures, so not even the console may make them. */
export function serveDeskCalls(server: FastifyInstance, calls: DeskCalls): void {
  server.post<{ Params: { name: keyof DeskApi } }>('/workstation/desk/:name', async (request, reply) => {
    const { params, headers, body } = request;
    if (headers.origin !== `http://${String(headers.host)}`)
      throw new Refusal('cross-site', 'Only the desk’s own page may do this.');
    const call = Object.hasOwn(calls, params.name) && calls[params.name];
    if (!call) throw new Refusal('not-found', 'There is no such route.');
    const { input, output } = deskApi[params.name];
    return output.parse(await call(parse(input, jsonOf(body)) as never, request, reply));
  });
}
