// For tests. It is apart from the index, because it loads every service.
export { planOf } from './installation/plan';
export { serversOf } from './installation/servers';
export { startInstallation } from './installation/start';
export { partConfigsOf } from './parts/configure';
export { startServicePart } from './parts/start-part';
