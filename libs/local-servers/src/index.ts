export { defaultDataFolder, packageRoot } from './folders';
export { canRunKafka, startKafka } from './kafka';
export { isInUse, lockDataFolder } from './lock';
export { loopback, requireFreePorts } from './ports';
export { localPostgresUrl, startPostgres } from './postgres';
export type { Server, ServerOptions } from './server';
export { errorCode, StartupError } from './startup-error';
export { startTemporal } from './temporal';
export { requireTemporal, timeSkippingServerPath } from './temporal-binaries';
