import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(
  readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8'),
).compilerOptions;

const swc = {
  jsc: {
    target: 'es2023',
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, decoratorMetadata: true, useDefineForClassFields: false },
  },
};

const project = (displayName, testMatch, more) => ({
  displayName,
  testMatch: testMatch.map((pattern) => `<rootDir>/${pattern}`),
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', swc] },
  modulePathIgnorePatterns: ['<rootDir>/.nx', '<rootDir>/.tools', '<rootDir>/dist'],
  moduleNameMapper: Object.fromEntries(
    Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]),
  ),
  ...more,
});

const sharedSandbox = {
  globalSetup: '<rootDir>/tests/support/start-shared-sandbox.js',
  globalTeardown: '<rootDir>/tests/support/stop-shared-sandbox.js',
};

export default {
  testTimeout: 240_000,
  // One stack at a time. Files that share a sandbox are given more workers by `npm test`.
  maxWorkers: 1,
  testSequencer: './tests/support/sequencer.js',
  projects: [
    project('unit', ['{apps,libs,services,workflows}/**/*.test.ts', 'tests/*.test.ts']),
    // A service's modules, on a clone of one PostgreSQL's template database.
    project('services', ['{libs,services}/**/*.spec.ts'], {
      globalSetup: '<rootDir>/tools/jest/start-postgres.js',
      globalTeardown: '<rootDir>/tools/jest/stop-postgres.js',
    }),
    // These need one server at most.
    project('components', ['tests/components/**/*.test.ts']),
    // These share one sandbox, started with `nross up`.
    project('browser', ['tests/browser/**/*.test.ts'], sharedSandbox),
    project('end-to-end', ['tests/end-to-end/**/*.test.ts'], sharedSandbox),
    // These start and stop servers of their own.
    project('stack', ['tests/stack/**/*.test.ts']),
    project('faults', ['tests/faults/**/*.test.ts']),
    project('install', ['tests/install/**/*.test.ts']),
  ],
};
