import { connect, isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Admin, type EachBatchPayload, type Kafka, type SASLOptions } from 'kafkajs';
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import { connect as connectTls } from 'node:tls';
import type { Driver, Member } from './driver';
import type { Brokers } from '../context/servers';
import type { Message } from './event-transport';
import { severance, unlessAborted } from '../runtime/waiting';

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

function client({ brokers, tls, sasl }: Brokers, severed: AbortSignal): Kafka {
  return new kafkajs.Kafka({
    clientId: 'nross',
    brokers,
    sasl: sasl as SASLOptions | undefined,
    logLevel: kafkajs.logLevel.NOTHING,
    connectionTimeout: 3000,
    requestTimeout: 8000,
    // Just enough to try each seed broker.
    retry: { ...BRIEF_RETRY, retries: brokers.length - 1 },
    socketFactory({ host, port, onConnect }) {
      severed.throwIfAborted();
      const socket = connect({ host, port, signal: severed, noDelay: true, keepAlive: true });
      if (!tls) return socket.once('connect', onConnect);
      return connectTls({ ...tls, socket, host, servername: isIP(host) ? undefined : host }, onConnect);
    },
  });
}

async function administer<T>(brokers: Brokers, work: (admin: Admin) => Promise<T>): Promise<T> {
  const connection = severance();
  const admin = client(brokers, connection.signal).admin();
  try {
    await admin.connect();
    return await work(admin);
  } finally {
    await admin.disconnect();
    connection.abort();
  }
}

export async function createTopic(brokers: Brokers): Promise<void> {
  for (const deadline = Date.now() + PREPARE_WITHIN_MS; ;) {
    try {
      await administer(brokers, requireServedTopic);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(100);
  }
}

async function lagOf(admin: Admin, groupId: string): Promise<number> {
  // This comes first, because it also learns the brokers' addresses.
  const ends = await admin.fetchTopicOffsets(TOPIC);
  const [places] = await admin.fetchOffsets({ groupId, topics: [TOPIC] });
  return ends.reduce((lag, { partition, low, high }) => {
    const place = places?.partitions.find((one) => one.partition === partition)?.offset ?? low;
    return lag + Math.max(Number(high) - Math.max(Number(place), Number(low)), 0);
  }, 0);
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

export function kafkaDriver(brokers: Brokers, severed: AbortSignal): Driver {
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
    lag: (group) => administer(brokers, (admin) => lagOf(admin, group)),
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

async function read(brokers: Brokers, member: Member): Promise<void> {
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
    await consumer.run({
      autoCommitInterval: 1000,
      eachBatchAutoResolve: false,
      eachBatch: (payload) => deliver(member, payload),
    });
    throw await unlessAborted(member.stopping, crashed);
  } finally {
    await consumer.disconnect();
  }
}

async function deliver(member: Member, payload: EachBatchPayload): Promise<void> {
  const waiting = [...payload.batch.messages];
  const heartbeat = () => payload.heartbeat();
  // kafkajs beats only between batches, so a slow handler would lose its partition. It will meet any
  // failure itself, at its next beat.
  const beating = setInterval(() => void heartbeat().catch(() => undefined), HEARTBEAT_MS);
  try {
    while (waiting.length > 0 && payload.isRunning() && !payload.isStale()) {
      const batch = waiting.splice(0, member.most);
      await member.deliver(
        batch.map(({ key, value }) => ({ key: key?.toString() ?? '', value: value?.toString() ?? '' })),
        heartbeat,
      );
      for (const { offset } of batch) payload.resolveOffset(offset);
      await heartbeat();
      await payload.commitOffsetsIfNecessary();
    }
  } finally {
    clearInterval(beating);
  }
}
