export * from './details';
export { eventType, type CloudEvent } from './envelope';
export * from './reading';
