export type { EventTransport, Message, Subscription, TransportSettings } from './event-transport';
export { openTransport, prepareTransport } from './open-transport';
