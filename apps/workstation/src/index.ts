export { startWorkstation } from './server';
export type { WorkstationSettings } from './settings';
