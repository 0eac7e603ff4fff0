import type { Message } from './event-transport';

/** What differs between servers. Retries and stopping are the same for all, and are built on this. */
export interface Driver {
  publish(messages: Message[]): Promise<void>;
  /** Reads as one member of a group, over one connection. Rejects if that fails. */
  read(member: Member): Promise<void>;
  lag(group: string): Promise<number>;
  /** Stops publishing, politely. */
  disconnect(): Promise<void>;
}

export interface Member {
  group: string;
  /** The largest batch to deliver. */
  most: number;
  /** Asks the driver to record its place and leave the group. */
  stopping: AbortSignal;
  /** Every socket is opened with this signal, so that a silent server cannot hold up a stop. */
  severed: AbortSignal;
  joined: () => void;
  /**
   * Resolves once the messages are handled. `confirmClaim` is called before each retry, and rejects if the
   * messages may have passed to another member.
   */
  deliver: (messages: Message[], confirmClaim: () => Promise<unknown>) => Promise<void>;
}
