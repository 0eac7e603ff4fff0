export * from './deliveries';
export * from './enrolment';
export * from './legacy';
export { refuseRows, type RowFault } from './limits';
export type { Entry } from './records';
export * from './templates';
export * from './writing';
