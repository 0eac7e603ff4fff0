// Apart from the index, because it loads every service.
export { settingsFile } from './folder/settings';
export {
  type Enrolment,
  enrolmentsOf,
  type Officers,
  readFirstOfficers,
  requireInserted,
} from './founding/first-officers';
export { atFounding, foundOfficer, foundTreasury, staggered } from './founding/officers';
export { chooseTransport, prepareInstallation, type Preparation } from './founding/prepare-installation';
export { foundRecoverySecret, requireFitSecret } from './founding/recovery-secret';
export { migrationConfig, partConfig } from './parts/config';
export { partConfigsOf } from './parts/configure';
export { configure, migrate, serve, type ServeOptions } from './parts/deployment';
export { startServicePart } from './parts/start-part';
export { planOf, sandboxOrganization } from './plan/plan';
export { serversOf } from './plan/servers';
export * from './running/start-installation';
