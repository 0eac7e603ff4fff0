import { beforeAll, expect, test } from '@jest/globals';
import { api } from '@nross/contracts';
import { Validator } from '@seriousme/openapi-schema-validator';
import { from, useGateway } from '../gateway.fixture';

const { service, send } = useGateway();
let document, operations;

beforeAll(async () => {
  document = (await send('GET /openapi.json')).json();
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );
});

const operation = (name) => operations.find(({ operationId }) => operationId === name);
const parameter = (name, field) => operation(name).parameters.find((one) => one.name === field);

test('an independent validator accepts the document as OpenAPI 3.1, with every reference resolved', async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe('3.1');
  expect(JSON.stringify(validator.resolveRefs())).not.toContain('$ref');
});

test('the document has every endpoint', () => {
  expect(operations.map(({ operationId }) => operationId).sort()).toEqual(Object.keys(api).sort());
});

test('each route in the document exists, and needs an e-token exactly where the document says so', async () => {
  for (const { method, path, requestBody, security = document.security } of operations) {
    const url = path.replace(/{\w+}/g, 'x');
    const { statusCode: status } = await service.app.inject({ method, url, remoteAddress: from.noToken });
    // No body is sent, so a route that takes one lets the call in only to refuse its input.
    const open = requestBody ? 422 : 200;
    expect([method, path, status]).toEqual([method, path, security.some((way) => way.eToken) ? 401 : open]);
  }
});

test('every parameter has a type, and only those in the path and the calendar’s year are required', () => {
  const required = [];
  for (const { operationId, path, parameters } of operations) {
    const inPath = parameters
      .filter((one) => one.in === 'path' && one.required)
      .map(({ name }) => `{${name}}`);
    expect(inPath).toEqual(path.match(/{\w+}/g) ?? []);
    for (const { name, schema, ...one } of parameters) {
      expect([operationId, name, schema.type ?? schema.$ref]).toEqual([
        operationId,
        name,
        expect.any(String),
      ]);
      if (one.required && one.in !== 'path') required.push(`${operationId} ${name}`);
    }
  }
  expect(required).toEqual(['getCalendar year']);
});

test('query parameters show their types, limits, choices and defaults', () => {
  expect(parameter('listUsers', 'pageSize').schema).toEqual({
    type: 'integer',
    minimum: 1,
    maximum: 500,
    default: 25,
  });
  expect(parameter('listUsers', 'order').schema).toEqual({
    type: 'string',
    enum: ['asc', 'desc'],
    default: 'asc',
  });
  expect(parameter('listUsers', 'search').schema).toMatchObject({ type: 'string', maxLength: 120 });
  expect(parameter('listUsers', 'participantId').schema).toMatchObject({ type: 'string', format: 'uuid' });
  expect(parameter('listRenewals', 'minDays').schema).toMatchObject({ type: 'integer' });
  expect(parameter('listAuditEntries', 'from').schema).toMatchObject({ type: 'string', format: 'date-time' });
});

test('a body lists its own fields, without those of the path, and requires none that has a default', () => {
  const { schema } = operation('reject').requestBody.content['application/json'];
  expect(Object.keys(schema.properties)).toEqual(['reason', 'falseAlarm']);
  expect(schema).toMatchObject({ required: ['reason'], additionalProperties: false });
});
