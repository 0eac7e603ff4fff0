import { describeRoles } from '@nross/policy';
import { z } from 'zod';
import { api, apiPrefix } from './api';
import { file, problem } from './model/fields';
import type { Endpoint } from './operation';

export const sessionCookie = '__Host-nross';

export function routeOf({ route }: Endpoint) {
  const [method = '', path = ''] = route.split(' ');
  const pathParameters = [...path.matchAll(/{(\w+)}/g)].map(([, name = '']) => name);
  return { method, path, pathParameters, hasBody: method === 'POST' || method === 'PUT' };
}

/** These need an e-token, but no session. */
const beforeLogin: Endpoint[] = [api.checkToken, api.logIn];

type Schemas = Record<string, unknown>;

/** Converts a schema, moving the named schemas inside it to `shared`. */
function jsonSchema(schema: z.ZodType, io: 'input' | 'output', shared: Schemas): object {
  // A schema with defaults reads differently on the way in and on the way out.
  const suffix = io === 'input' ? 'Input' : '';
  const text = JSON.stringify(z.toJSONSchema(z.object({ root: schema }), { io }));
  const { $defs = {}, properties } = JSON.parse(
    text.replace(/#\/\$defs\/(\w+)/g, `#/components/schemas/$1${suffix}`),
  ) as {
    $defs?: Schemas;
    properties: { root: object };
  };
  for (const [name, definition] of Object.entries($defs)) shared[name + suffix] = definition;
  return properties.root;
}

function describe(endpoint: Endpoint, shared: Schemas): object {
  const { pathParameters, hasBody } = routeOf(endpoint);
  const { permission } = endpoint;
  const fields = Object.entries(endpoint.input.shape as Record<string, z.ZodType>);
  const isParameter = ([name]: [string, unknown]) => !hasBody || pathParameters.includes(name);

  const parameters = fields.filter(isParameter).map(([name, schema]) => ({
    name,
    in: pathParameters.includes(name) ? 'path' : 'query',
    required: !schema.safeParse(undefined).success,
    schema: jsonSchema(schema, 'input', shared),
  }));
  if (endpoint.idempotent) {
    parameters.push({
      name: 'Idempotency-Key',
      in: 'header',
      required: false,
      schema: { type: 'string', maxLength: 200 },
    });
  }
  const body = z.strictObject(Object.fromEntries(fields.filter((field) => !isParameter(field))));
  const content = (type: string, schema: z.ZodType, io: 'input' | 'output') => ({
    [type]: { schema: jsonSchema(schema, io, shared) },
  });

  return {
    operationId: endpoint.name,
    summary: endpoint.summary,
    tags: [endpoint.service],
    ...(typeof permission !== 'string' && { description: `For: ${describeRoles(permission)}.` }),
    ...(permission === 'anyone' && { security: beforeLogin.includes(endpoint) ? [{ eToken: [] }] : [] }),
    parameters,
    ...(hasBody && { requestBody: { required: true, content: content('application/json', body, 'input') } }),
    responses: {
      [endpoint.creates ? 201 : 200]: {
        description: 'Done',
        content:
          endpoint.output === file
            ? { '*/*': { schema: { type: 'string', format: 'binary' } } }
            : content('application/json', endpoint.output, 'output'),
      },
      default: { description: 'Refused', content: content('application/problem+json', problem, 'output') },
    },
  };
}

export function openApiDocument(): Record<string, unknown> {
  const schemas: Schemas = {};
  const paths: Record<string, Record<string, object>> = {};
  for (const endpoint of Object.values<Endpoint>(api)) {
    const { method, path } = routeOf(endpoint);
    (paths[apiPrefix + path] ??= {})[method.toLowerCase()] = describe(endpoint, schemas);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'NRoSS Access', version: '1', license: { name: 'Apache-2.0', identifier: 'Apache-2.0' } },
    security: [{ eToken: [], session: [] }],
    paths,
    components: {
      schemas,
      securitySchemes: {
        eToken: { type: 'mutualTLS' },
        session: { type: 'apiKey', in: 'cookie', name: sessionCookie },
      },
    },
  };
}
