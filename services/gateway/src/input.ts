import { routeOf, type Endpoint } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import type { FastifyRequest } from 'fastify';

const deepestNesting = 10;

/** A call's input, as one object. Its fields are validated by the service that owns the endpoint. */
export function inputOf(endpoint: Endpoint, { body = {}, query, params }: FastifyRequest): object {
  const given = routeOf(endpoint).hasBody ? body : query;
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new Refusal('malformed-input', 'The body must be a JSON object.', { field: 'body' });
  }
  for (const [field, value] of Object.entries(given)) {
    if (nestsDeeper(value, deepestNesting)) {
      throw new Refusal('too-large', `Values may nest ${deepestNesting} levels deep at most.`, {
        field: field.slice(0, 60),
      });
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

function nestsDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsDeeper(inner, levels - 1));
}
