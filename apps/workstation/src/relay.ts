import { ApiClient, type SandboxGuide, type Seat } from '@nross/client';
import { api, apiPrefix, parse } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { IncomingHttpHeaders } from 'node:http';
import { blame } from './blame';
import type { Seats } from './seats';
import type { WorkstationSettings } from './settings';

const sentOn = ['content-type', 'idempotency-key', 'x-nross-background'];
const sentBack = [
  'content-type',
  'content-disposition',
  'content-security-policy',
  'cache-control',
  'referrer-policy',
  'x-content-type-options',
];

const pick = (headers: IncomingHttpHeaders, names: string[]) =>
  Object.fromEntries(Object.entries(headers).filter(([name]) => names.includes(name)));

export function jsonOf(body: unknown): unknown {
  try {
    return JSON.parse(String(body));
  } catch {
    throw new Refusal('malformed-input', 'The body is not JSON.', { field: 'body' });
  }
}

/**
 * A browser cannot use a software token, so its calls to the gateway pass through here, over the token's own
 * mutual TLS connection. Without an unlocked token they pass without a certificate, and the gateway says so.
 */
export function relayToGateway(
  server: FastifyInstance,
  { gateway, guide }: WorkstationSettings,
  seats: Seats,
): void {
  const stranger = new ApiClient(gateway);
  server.addHook('onClose', () => stranger.close());
  const seatOf = (request: FastifyRequest): Seat => {
    const seat = seats.of(request);
    if (!seat) throw new Refusal('token-missing', 'No e-token is unlocked at this workstation.');
    return seat;
  };
  const unreachable = (error: unknown): never => {
    throw error instanceof Refusal
      ? error
      : new Refusal('unavailable', 'This workstation cannot reach the NRoSS gateway.');
  };

  // The seat sees these two, to keep the two passwords different.
  server.post(`${apiPrefix}/session`, (request) => {
    const { username, password } = parse(api.logIn.input, jsonOf(request.body));
    return seatOf(request).logIn(username, password).catch(unreachable);
  });
  server.put(`${apiPrefix}/session/password`, async (request) => {
    const change = parse(api.changePassword.input, jsonOf(request.body));
    const session = await seatOf(request).changePassword(change).catch(blame('token')).catch(unreachable);
    await guide?.notePasswords(session.user.username, { password: change.newPassword });
    return session;
  });

  server.delete(`${apiPrefix}/session`, async (request) => {
    const seat = seats.of(request);
    if (seat) await seats.logOut(seat).catch(unreachable);
    return {};
  });

  server.all<{ Body?: Buffer }>('/*', async (request, reply) => {
    const { method, url: path, headers, body } = request;
    const seat = seats.of(request);
    if (path === '/' && !seat) return reply.redirect('/workstation/');
    const answer = await (seat ?? stranger)
      .send({ method, path, body, headers: pick(headers, sentOn) })
      .catch(unreachable);
    if (guide && seat && method === 'POST' && answer.status < 300)
      await keepGuideTrue(guide, seat, path, body, answer.body);
    return reply.status(answer.status).headers(pick(answer.headers, sentBack)).send(answer.body);
  });
}

async function keepGuideTrue(
  guide: SandboxGuide,
  seat: Seat,
  path: string,
  sent: unknown,
  answer: Buffer,
): Promise<void> {
  if (path.endsWith('/application-password')) {
    const { username, password } = api.createApplicationPassword.output.parse(jsonOf(answer));
    await guide.notePasswords(username, { password }, seat);
  }
  if (path === `${apiPrefix}/token-deliveries`) {
    const { tokens, added } = api.importTokens.output.parse(jsonOf(answer));
    if (added > 0) await guide.deliver(tokens.map(({ serial }) => serial));
  }
  if (path === `${apiPrefix}/tokens`) await guide.deliver(api.stockTokens.input.parse(jsonOf(sent)).serials);
}
