export { requests } from './app.module';
export { migrations } from './migrations';
export { askForRestart, askToRestartAll, listStuck } from './recovery/stuck';
