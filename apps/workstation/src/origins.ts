import { signingPath } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyReply, FastifyRequest } from 'fastify';

export interface KnownOrigins {
  port: number;
  gateway?: { url: string };
  signsFor?: string[] | undefined;
}

/** Any page in the browser can send a request to loopback, and a hostile name can be pointed at it. */
export function requireKnownOrigin(
  { headers, url }: FastifyRequest,
  reply: FastifyReply,
  { port, gateway, signsFor = [] }: KnownOrigins,
): void {
  const { host = '', origin } = headers;
  const ownHost = [`127.0.0.1:${port}`, `localhost:${port}`].includes(host);
  const fromConsole =
    gateway && origin === new URL(gateway.url).origin && url.startsWith('/workstation/api/');
  const toSign = origin !== undefined && signsFor.includes(origin) && url === signingPath;
  if (ownHost && (fromConsole || toSign)) {
    void reply.headers({ 'access-control-allow-origin': origin, vary: 'origin' });
  } else if (!ownHost || (origin !== undefined && origin !== `http://${host}`)) {
    throw new Refusal('cross-site', 'The workstation answers only its own page and the console.');
  }
}

/** Answers the question that a browser asks before it lets another origin's page call. */
export const allowCall = (_: FastifyRequest, reply: FastifyReply) =>
  reply
    .status(204)
    .headers({
      'access-control-allow-headers': 'content-type',
      'access-control-allow-private-network': 'true',
    })
    .send();
