import { Connection } from '@temporalio/client';
import type { DataConverter } from '@temporalio/common';
import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import { once } from 'node:events';
import type { Log } from '../runtime/log';
import { Repeating } from '../runtime/repeating';
import type { Stoppable } from '../runtime/stoppable';
import type { TemporalSettings } from '../context/servers';
import { SealingCodec } from './payload-codec';

export function dataConverterFor(payloadKey: Buffer): DataConverter {
  return { payloadCodecs: [new SealingCodec(payloadKey)] };
}

export function connectionOptionsOf({ address, tls, apiKey }: Omit<TemporalSettings, 'payloadKey'>) {
  const { ca, cert, key } = tls ?? {};
  const material = {
    serverRootCACertificate: ca ? Buffer.from(ca) : undefined,
    clientCertPair: cert && key ? { crt: Buffer.from(cert), key: Buffer.from(key) } : undefined,
  };
  // An API key is never sent in the clear.
  return { address, apiKey, tls: (tls ?? apiKey) ? material : undefined };
}

/** Rejects unless Temporal answers. A namespace that is made anew, after a loss of data, has another id. */
export async function namespaceIdOf(settings: Omit<TemporalSettings, 'payloadKey'>): Promise<string> {
  const connection = Connection.lazy({ ...connectionOptionsOf(settings), interceptors: [] });
  const { namespaceInfo } = await connection
    .withDeadline(Date.now() + 5000, () =>
      connection.workflowService.describeNamespace({ namespace: settings.namespace }),
    )
    .finally(() => connection.close());
  return String(namespaceInfo?.id);
}

/** Keeps a worker running until it is stopped. A service starts, and goes on, while Temporal is down. */
export async function startWorker(
  settings: TemporalSettings,
  options: WorkerOptions,
  log: Log,
): Promise<Stoppable> {
  const stopper = new AbortController();
  let tried: () => void;
  const firstTry = new Promise<void>((resolve) => (tried = resolve));

  async function work(): Promise<void> {
    const connection = await NativeConnection.connect(connectionOptionsOf(settings));
    try {
      const worker = await Worker.create({
        connection,
        namespace: settings.namespace,
        dataConverter: dataConverterFor(settings.payloadKey),
        shutdownGraceTime: '2s',
        ...options,
      });
      tried();
      await worker.runUntil(async () => stopper.signal.aborted || once(stopper.signal, 'abort'));
    } finally {
      await connection.close();
    }
  }

  const attempts = new Repeating(`The worker for ${options.taskQueue}`, 2, () => work().finally(tried), log);
  await firstTry;
  return {
    stop() {
      stopper.abort();
      return attempts.stop();
    },
  };
}
