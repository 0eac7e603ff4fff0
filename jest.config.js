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
  testMatch: testMatch.map((pattern) => (pattern.startsWith('!') ? pattern : `<rootDir>/${pattern}`)),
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

const journey = 'tests/end-to-end/main-path.test.ts';
const compatibility = 'tests/upgrade/{surface,idempotency-keys}.test.ts';

export default {
  testTimeout: 240_000,
  // One stack at a time. The scripts give more workers to files that can run side by side.
  maxWorkers: 1,
  testSequencer: './tests/support/sequencer.js',
  projects: [
    // `npm test` runs the first five. They need only what `npm start` needs.
    project('unit', ['{apps,libs,services}/**/*.test.ts', 'tests/*.test.ts', '!**/*.tools.test.ts']),
    // A service's modules, on a clone of one PostgreSQL's template database.
    project('services', ['{libs,services}/**/*.spec.ts'], {
      globalSetup: '<rootDir>/tools/jest/start-postgres.js',
      globalTeardown: '<rootDir>/tools/jest/stop-postgres.js',
    }),
    // The built workflows, on a Temporal of their own and on recorded histories.
    project('workflows', ['workflows/**/*.test.ts']),
    project('compatibility', [compatibility]),
    project('journey', [journey], sharedSandbox),

    // Units that need an outside tool, such as OpenSSL or promtool.
    project('outside-tools', ['{apps,libs,services}/**/*.tools.test.ts', 'tests/*.tools.test.ts']),
    // These need one server at most.
    project('components', ['tests/components/**/*.test.ts']),
    // These share one sandbox, started with `nross up`.
    project('browser', ['tests/browser/**/*.test.ts'], sharedSandbox),
    project('end-to-end', ['tests/end-to-end/**/*.test.ts', `!**/${journey}`], sharedSandbox),
    // These start and stop servers of their own.
    project('stack', ['tests/stack/**/*.test.ts']),
    // Chromium and Firefox in windows of their own, with PKCS#11 tokens and the built desk program.
    project('desk', ['tests/desk/**/*.test.ts']),
    project('faults', ['tests/faults/**/*.test.ts']),
    project('install', ['tests/install/**/*.test.ts']),
    // These need the releases: `node tools/install-releases.mjs`.
    project('upgrade', ['tests/upgrade/**/*.test.ts', `!**/${compatibility}`]),
  ],
};
