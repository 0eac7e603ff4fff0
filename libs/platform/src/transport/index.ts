export type { EventTransport, Message, Subscription } from './event-transport';
export { openTransport, prepareTransport } from './open-transport';
