import { fileURLToPath } from 'node:url';
// eslint-disable-next-line @nx/enforce-module-boundaries -- the root's files belong to no project
import tests from '../../jest.config.js';

// Not one of the projects in the main file, so that no run of the tests can record by accident.
export default {
  ...tests.projects.find(({ displayName }) => displayName === 'stack'),
  displayName: 'recorder',
  rootDir: fileURLToPath(new URL('../..', import.meta.url)),
  testMatch: ['<rootDir>/tests/recorder/record.ts'],
  testTimeout: 600_000,
};
