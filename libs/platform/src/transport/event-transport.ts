export interface Message {
  key: string;
  value: string;
}

export type MessageHandler = (messages: Message[]) => Promise<void>;

export interface Subscription {
  /** Resolves on first joining the group. It never rejects: joining is tried until `stop()`. */
  ready: Promise<void>;
  /** Gives a running handler a second to finish. After that its messages are left to be delivered again. */
  stop(): Promise<void>;
}

/** Delivers every message to every group, at least once, and one key's messages in order. */
export interface EventTransport {
  /** Resolves when the messages are durable. After a rejection, some may have been stored all the same. */
  publish(messages: Message[]): Promise<void>;
  /**
   * A new group reads from the beginning, and its members share the work. A handler that throws gets the
   * same messages again after a pause, so it must itself set aside what it can never handle. It is given those
   * that are waiting, up to `most` at a time.
   */
  subscribe(group: string, handle: MessageHandler, most: number): Subscription;
  /** How many messages a group has yet to read. */
  lag(group: string): Promise<number>;
  close(): Promise<void>;
}

export interface TransportLog {
  warn(details: object, message: string): void;
}
