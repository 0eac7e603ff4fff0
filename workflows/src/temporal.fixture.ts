import { afterAll, afterEach, beforeAll, beforeEach } from '@jest/globals';
import { activities, type Activities, type ActivityCall } from '@nross/contracts';
import { temporalCommand } from '@nross/local-servers';
import { packageRoot } from '@nross/machine';
import type { WorkflowHandle } from '@temporalio/client';
import { TestWorkflowEnvironment } from '@temporalio/testing';
import { DefaultLogger, Runtime, Worker } from '@temporalio/worker';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { ScriptedServices } from './services.fixture';

Runtime.install({
  logger: new DefaultLogger('ERROR'),
  shutdownSignals: [],
  telemetryOptions: { logging: { filter: { core: 'ERROR', other: 'ERROR' } } },
});

export const workflowBundle = { codePath: join(packageRoot(), 'dist', 'workflows.js') };

const serverSettings = [
  'frontend.enableServerVersionCheck=false',
  'matching.numTaskqueueReadPartitions=1',
  'matching.numTaskqueueWritePartitions=1',
  // Otherwise every step of a workflow takes 50 ms, and no timer fires in less than a second.
  'history.transferProcessorMaxPollRPS=1000',
  'history.timerProcessorMaxTimeShift="20ms"',
];

/** The server that `nross up` runs. The SDK wants a path, and does not search the PATH. */
async function startTemporal(): Promise<TestWorkflowEnvironment> {
  const command = await temporalCommand(console.log);
  const candidates = (process.env.PATH ?? '').split(delimiter).map((folder) => resolve(folder, command));
  return TestWorkflowEnvironment.createLocal({
    server: {
      executable: { type: 'existing-path', path: candidates.find(existsSync) ?? command },
      ip: '127.0.0.1',
      startupTimeout: '60s',
      log: { format: 'pretty', level: 'never' },
      extraArgs: serverSettings.flatMap((setting) => ['--dynamic-config-value', setting]),
    },
  });
}

export interface Temporal {
  /** New for each test. */
  services: ScriptedServices;
  start(workflow: string, workflowId: string, argument: unknown): Promise<WorkflowHandle>;
  handleOf(workflowId: string): WorkflowHandle;
}

/** The built workflows on a Temporal of this file's own, with each scripted activity on its owner's queue. */
export function useTemporal(): Temporal {
  let environment: TestWorkflowEnvironment | undefined;
  let workers: Worker[] = [];
  let running: Promise<unknown> | undefined;
  const started: WorkflowHandle[] = [];

  function client() {
    if (!environment) throw new Error('Temporal has not started.');
    return environment.client.workflow;
  }

  const temporal: Temporal = {
    services: new ScriptedServices(),
    handleOf: (workflowId) => client().getHandle(workflowId),
    async start(workflow, workflowId, argument) {
      const handle = await client().start(workflow, { taskQueue: 'workflows', workflowId, args: [argument] });
      started.push(handle);
      return handle;
    },
  };

  function activitiesOf(service: string) {
    const perform = ({ name, input }: ActivityCall) =>
      Promise.resolve(
        temporal.services.perform(service, name as keyof Activities, input as Record<string, unknown>),
      );
    const owned = Object.entries(activities).filter(([, activity]) => activity.service === service);
    return Object.fromEntries(owned.map(([name]) => [name, perform]));
  }

  beforeAll(async () => {
    environment = await startTemporal();
    const connection = environment.nativeConnection;
    workers = await Promise.all([
      Worker.create({ connection, taskQueue: 'workflows', workflowBundle }),
      ...['identity', 'profiles', 'certificate-authority', 'requests'].map((taskQueue) =>
        Worker.create({ connection, taskQueue, activities: activitiesOf(taskQueue) }),
      ),
    ]);
    running = Promise.all(workers.map((worker) => worker.run()));
  });
  beforeEach(() => void (temporal.services = new ScriptedServices()));
  // What a test leaves waiting must not call the next test's services. One that has ended cannot be terminated.
  afterEach(() => Promise.allSettled(started.splice(0).map((handle) => handle.terminate())));
  afterAll(async () => {
    for (const worker of workers) worker.shutdown();
    await running;
    await environment?.teardown();
  });
  return temporal;
}
