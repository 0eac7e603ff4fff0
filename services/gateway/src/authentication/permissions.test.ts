import { expect, test } from '@jest/globals';
import fastify from 'fastify';
import { requirePermission } from './permissions';

test('a route that does not say who may call it cannot be added', () => {
  const server = fastify().addHook('onRoute', requirePermission);
  server.get('/declared', { config: { permission: 'anyone' } }, () => 'answer');
  expect(() => server.get('/forgotten', () => 'answer')).toThrow(
    'The route /forgotten declares no permission.',
  );
});
