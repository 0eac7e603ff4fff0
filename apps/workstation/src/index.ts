export { startWorkstation } from './server';
export type { WorkstationSettings } from './settings';
export { findLibraries } from './libraries';
export { readSettings, type SavedSettings } from './saved-settings';
export { startSetup } from './setup-server';
