import { fileURLToPath } from 'node:url';

/**
 * Every release that today's code must stay true to. record-surface.js says how to add one.
 * `unexported` names what the tests import, and that release's packages kept to themselves.
 */
export const releases = [
  {
    version: '0.1.0',
    commit: 'ec5168a01ccddcde174be73c7de591852ea11a70',
    unexported: {
      'apps/cli/src/installation/settings.ts': ['settingsFile'],
      'apps/cli/src/parts/config.ts': ['partConfig', 'migrationConfig'],
      'libs/contracts/src/events.ts': ['cloudEvent', 'eventDetails'],
      'libs/platform/src/database/migrations.ts': ['platformMigrations'],
      'libs/platform/src/watching/gauges.ts': ['gauges'],
      'services/gateway/src/pki-server.ts': ['PkiServer'],
      'services/gateway/src/traffic.ts': ['Traffic'],
    },
  },
].map((release) => ({
  ...release,
  /** Where tools/install-releases.mjs builds it. */
  root: fileURLToPath(new URL(`../../.tools/releases/${release.version}`, import.meta.url)),
}));
