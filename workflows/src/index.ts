import { workflowQueue } from '@nross/contracts';
import { startWorker, type Log, type Stoppable, type TemporalSettings } from '@nross/platform';

/** Runs the workflows of `workflows.ts`, which the build bundles into one file. */
export function startWorkflowWorker(
  temporal: TemporalSettings,
  bundleFile: string,
  log: Log,
): Promise<Stoppable> {
  return startWorker(
    temporal,
    {
      taskQueue: workflowQueue,
      workflowBundle: { codePath: bundleFile },
      maxCachedWorkflows: 300,
      // How long a waiting request is held up after the worker that last ran it has died.
      stickyQueueScheduleToStartTimeout: '2s',
    },
    log,
  );
}
