export { startWorkstation } from './server';
export type { SandboxGuide, WorkstationSettings } from './settings';
