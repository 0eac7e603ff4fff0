export { backUp, restore } from './backups';
export { Repairs, vacantRoles } from './repairs';
