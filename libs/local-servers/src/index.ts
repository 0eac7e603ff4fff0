export { canRunKafka, startKafka } from './kafka';
export { isInUse, lockDataFolder } from './lock';
export { localPostgresUrl, startPostgres } from './postgres';
export type { Server, ServerOptions } from './server';
export { startTemporal } from './temporal';
export { requireTemporal, temporalCommand, timeSkippingServerPath } from './temporal-binaries';
