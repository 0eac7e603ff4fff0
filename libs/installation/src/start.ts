// Apart from the index, because it loads every service.
export { partConfigsOf } from './parts/configure';
export { startServicePart } from './parts/start-part';
export { planOf } from './plan/plan';
export { serversOf } from './plan/servers';
export { startInstallation } from './running/start-installation';
