export interface Message {
  key: string;
  value: string;
}

export type MessageHandler = (message: Message) => Promise<void>;

export interface Subscription {
  /** Resolves on first joining the group. It never rejects: joining is tried until `stop()`. */
  ready: Promise<void>;
  /** Gives a running handler a second to finish. After that its message is left to be delivered again. */
  stop(): Promise<void>;
}

/** Delivers every message to every group, at least once, and one key's messages in order. */
export interface EventTransport {
  /** Resolves when the messages are durable. After a rejection, some may have been stored all the same. */
  publish(messages: Message[]): Promise<void>;
  /**
   * A new group reads from the beginning, and its members share the work. A handler that throws gets the
   * same message again after a pause, so it must itself set aside what it can never handle.
   */
  subscribe(group: string, handle: MessageHandler): Subscription;
  close(): Promise<void>;
}

export type TransportSettings = { kind: 'kafka'; brokers: string[] } | { kind: 'postgres'; url: string };

export interface TransportLog {
  warn(details: object, message: string): void;
}
