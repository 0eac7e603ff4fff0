import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Admin, type EachMessagePayload, type Kafka } from 'kafkajs';
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import type { Driver, Member } from './driver';
import type { Message } from './event-transport';
import { severance, unlessAborted } from './waiting';

const TOPIC = 'nross.events';
const PREPARE_WITHIN_MS = 30_000;
/** The least that a broker allows by default. A killed member's replacement waits this long. */
const SESSION_MS = 6000;
const HEARTBEAT_MS = 500;
/** Half of the largest batch that a broker takes by default. */
const BATCH_BYTES = 500_000;
/** kafkajs cannot cancel its retry timers, so they are brief, and the patient retrying is ours. */
const BRIEF_RETRY = { retries: 5, initialRetryTime: 10, maxRetryTime: 20, factor: 0.2, multiplier: 2 };

// Left alone, every idle connection spins a 1 ms timer.
const { scheduleCheckPendingRequests } = RequestQueue.prototype;
RequestQueue.prototype.scheduleCheckPendingRequests = function () {
  if (this.pending.length > 0) scheduleCheckPendingRequests.call(this);
};

function client(brokers: string[], severed: AbortSignal): Kafka {
  return new kafkajs.Kafka({
    clientId: 'nross',
    brokers,
    logLevel: kafkajs.logLevel.NOTHING,
    connectionTimeout: 3000,
    requestTimeout: 8000,
    // Just enough to try each seed broker.
    retry: { ...BRIEF_RETRY, retries: brokers.length - 1 },
    socketFactory({ host, port, onConnect }) {
      severed.throwIfAborted();
      return connect({ host, port, signal: severed, noDelay: true, keepAlive: true }, onConnect);
    },
  });
}

export async function createTopic(brokers: string[]): Promise<void> {
  const deadline = Date.now() + PREPARE_WITHIN_MS;
  for (;;) {
    const connection = severance();
    const admin = client(brokers, connection.signal).admin();
    try {
      await admin.connect();
      await requireServedTopic(admin);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    } finally {
      await admin.disconnect();
      connection.abort();
    }
    await sleep(100);
  }
}

async function requireServedTopic(admin: Admin): Promise<void> {
  await admin.createTopics({
    waitForLeaders: false,
    topics: [{ topic: TOPIC, numPartitions: 3, configEntries: [{ name: 'retention.ms', value: '-1' }] }],
  });
  // These fail until each partition has a leader, and until the broker has set up its group coordinator.
  await admin.fetchTopicOffsets(TOPIC);
  await admin.fetchOffsets({ groupId: 'nross', topics: [TOPIC] });
}

export function kafkaDriver(brokers: string[], severed: AbortSignal): Driver {
  // Not `idempotent`: that mode can lose a message after a failed send.
  const producer = client(brokers, severed).producer({
    createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    allowAutoTopicCreation: false,
    retry: BRIEF_RETRY,
  });
  let connecting: Promise<void> | undefined;
  return {
    async publish(messages) {
      await (connecting ??= producer.connect().finally(() => (connecting = undefined)));
      for (const batch of batches(messages)) {
        await producer.send({ topic: TOPIC, messages: batch, acks: -1, timeout: 5000 });
      }
    },
    read: (member) => read(brokers, member),
    disconnect: () => producer.disconnect(),
  };
}

function* batches(messages: Message[]): Generator<Message[]> {
  let batch: Message[] = [];
  let bytes = 0;
  for (const { key, value } of messages) {
    const size = Buffer.byteLength(key) + Buffer.byteLength(value) + 32;
    if (batch.length > 0 && bytes + size > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push({ key, value });
    bytes += size;
  }
  yield batch;
}

async function read(brokers: string[], member: Member): Promise<void> {
  const consumer = client(brokers, member.severed).consumer({
    groupId: member.group,
    sessionTimeout: SESSION_MS,
    heartbeatInterval: HEARTBEAT_MS,
    // A new message ends the wait at once, but heartbeats and a polite stop have to sit it out.
    maxWaitTimeInMs: HEARTBEAT_MS,
    allowAutoTopicCreation: false,
    // kafkajs restarts after only some crashes, so we rebuild the consumer after all of them.
    retry: { ...BRIEF_RETRY, restartOnFailure: () => Promise.resolve(false) },
  });
  consumer.on(consumer.events.GROUP_JOIN, member.joined);
  const crashed = new Promise<Error>((resolve) => {
    consumer.on(consumer.events.CRASH, ({ payload }) => resolve(payload.error));
  });
  try {
    await consumer.connect();
    await consumer.subscribe({ topic: TOPIC, fromBeginning: true });
    await consumer.run({ autoCommitInterval: 1000, eachMessage: (payload) => deliver(member, payload) });
    throw await unlessAborted(member.stopping, crashed);
  } finally {
    await consumer.disconnect();
  }
}

async function deliver(member: Member, payload: EachMessagePayload): Promise<void> {
  const { key, value } = payload.message;
  const heartbeat = () => payload.heartbeat();
  // kafkajs beats only between messages, so a slow handler would lose its partition. It will meet any
  // failure itself, at its next beat.
  const beating = setInterval(() => void heartbeat().catch(() => undefined), HEARTBEAT_MS);
  try {
    await member.deliver({ key: key?.toString() ?? '', value: value?.toString() ?? '' }, heartbeat);
  } finally {
    clearInterval(beating);
  }
}
