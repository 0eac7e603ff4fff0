import { routeOf, type Endpoint } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isUtf8 } from 'node:buffer';

const deepestNesting = 10;
/** Validation reports on every value, and a megabyte of bad ones would hold up everyone else's calls. */
const mostValues = 50_000;

export function acceptOnlyJson(server: FastifyInstance): void {
  const parseJson = server.getDefaultJsonParser('error', 'error');
  server.removeAllContentTypeParsers();
  // Read as text, a name in another encoding would lose its accents without a word.
  server.addContentTypeParser<Buffer>('application/json', { parseAs: 'buffer' }, (request, body, done) => {
    if (isUtf8(body)) void parseJson(request, body.toString(), done);
    else done(new Refusal('malformed-input', 'The body must be UTF-8.', { field: 'body' }));
  });
}

/** A call's input, as one object. Its fields are validated by the service that owns the endpoint. */
export function inputOf(endpoint: Endpoint, { body = {}, query, params }: FastifyRequest): object {
  // A form sends a filter that was left blank as an empty value, which must not be read as a zero.
  const given = routeOf(endpoint).hasBody
    ? body
    : Object.fromEntries(Object.entries(query as object).filter(([, value]) => value !== ''));
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new Refusal('malformed-input', 'The body must be a JSON object.', { field: 'body' });
  }
  let values = 0;
  for (const [name, value] of Object.entries(given)) {
    const field = name.slice(0, 60);
    if (name === '__proto__') throw new Refusal('invalid-input', 'There is no such field.', { field });
    values += countValues(value, deepestNesting);
    if (values > mostValues) {
      const detail = `A call may hold ${mostValues} values at most, nested ${deepestNesting} levels deep at most.`;
      throw new Refusal('too-large', detail, { field });
    }
  }
  return { ...given, ...(params as object) };
}

export function idempotencyKeyOf({ headers }: FastifyRequest): string | undefined {
  const key = headers['idempotency-key'];
  if (key === undefined || (typeof key === 'string' && /^[ -~]{1,200}$/.test(key))) return key;
  throw new Refusal('invalid-input', 'Use 1 to 200 printable ASCII characters.', {
    field: 'Idempotency-Key',
  });
}

/** Infinite if the value nests deeper than `levels`. */
function countValues(value: unknown, levels: number): number {
  if (typeof value !== 'object' || value === null) return 1;
  if (levels === 0) return Infinity;
  return Object.values(value).reduce((count: number, inner) => count + countValues(inner, levels - 1), 1);
}
