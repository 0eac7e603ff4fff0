export * from './details';
export { cloudEvent, eventType, type CloudEvent } from './envelope';
export * from './reading';
