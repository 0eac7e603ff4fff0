import { afterAll, afterEach, beforeAll, beforeEach, expect } from '@jest/globals';
import type { ServiceDefinition } from '@nross/platform';
import { TestService, type ServiceOptions } from './test-service';

const errorLevel = 50;

/**
 * Starts a service for the tests of a file or a `describe`: once for them all, or afresh for `each`. A test fails if the
 * service logs an error, so one that expects that takes it out of `logged`.
 */
export function useService(
  definition: ServiceDefinition | (() => ServiceDefinition | Promise<ServiceDefinition>),
  { each = false, ...options }: ServiceOptions & { each?: boolean },
): TestService {
  const service = new TestService();
  const [before, after] = each ? [beforeEach, afterEach] : [beforeAll, afterAll];
  before(async () =>
    service.start(typeof definition === 'function' ? await definition() : definition, options),
  );
  afterEach(() => expect(service.logged.splice(0).filter(({ level }) => level >= errorLevel)).toEqual([]));
  after(() => service.stop());
  return service;
}
