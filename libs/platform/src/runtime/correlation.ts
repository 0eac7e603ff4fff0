import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

export const correlationHeader = 'x-request-id';
const current = new AsyncLocalStorage<string>();

/** The id of the HTTP call that led to what is running now, through however many workflows and events. */
export const correlationId = () => current.getStore();

/** Work that no call led to gets an id of its own. */
export function correlated<T>(id: string | undefined, work: () => T): T {
  return current.run(id ?? randomUUID(), work);
}

/** For Fastify's `genReqId`. A caller's own id is kept if it is plain and short. */
export function correlationIdOf({ headers }: Pick<IncomingMessage, 'headers'>): string {
  const given = headers[correlationHeader];
  return typeof given === 'string' && /^[\w.-]{8,64}$/.test(given) ? given : randomUUID();
}
