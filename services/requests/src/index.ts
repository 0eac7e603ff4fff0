export { requests } from './app.module';
export { migrations } from './migrations';
export { listStranded } from './stranding/stranded';
export { askForRestart, askToRestartAll, listStuck } from './recovery/stuck';
