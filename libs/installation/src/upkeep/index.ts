export { backUp, restore } from './backups';
export { Repairs } from './repairs';
