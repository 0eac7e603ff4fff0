import type { DataConverter } from '@temporalio/common';
import { NativeConnection, Worker, type WorkerOptions } from '@temporalio/worker';
import type { Log } from '../log';
import { SealingCodec } from './payload-codec';

export interface TemporalSettings {
  address: string;
  namespace: string;
  payloadKey: Buffer;
}

export interface Stoppable {
  stop(): Promise<void>;
}

export function dataConverterFor(payloadKey: Buffer): DataConverter {
  return { payloadCodecs: [new SealingCodec(payloadKey)] };
}

export async function startWorker(
  settings: TemporalSettings,
  options: WorkerOptions,
  log: Log,
): Promise<Stoppable> {
  const connection = await NativeConnection.connect({ address: settings.address });
  const worker = await Worker.create({
    connection,
    namespace: settings.namespace,
    dataConverter: dataConverterFor(settings.payloadKey),
    shutdownGraceTime: '2s',
    ...options,
  });
  const running = worker
    .run()
    .catch((err: unknown) => log.fatal({ err }, `The worker for ${options.taskQueue} ended`));
  return {
    async stop() {
      if (worker.getState() === 'RUNNING') worker.shutdown();
      await running;
      await connection.close();
    },
  };
}
