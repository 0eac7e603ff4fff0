export { defaultDataFolder, packageRoot } from './folders';
export { canRunKafka, startKafka } from './kafka';
export { lockDataFolder } from './lock';
export { requireFreePorts } from './ports';
export { startPostgres } from './postgres';
export type { Server, ServerOptions } from './server';
export { StartupError } from './startup-error';
export { startTemporal, timeSkippingServerPath } from './temporal';
