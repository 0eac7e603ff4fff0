import { correlationId, type WorkflowClient, WorkflowGone } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';

/** Takes a person's act to a workflow. `stillAwaited` tells a workflow that Temporal has lost from one that has ended. */
export async function sendUpdate(
  workflows: WorkflowClient,
  workflowId: string,
  name: string,
  act: object,
  stillAwaited: () => Promise<boolean>,
): Promise<void> {
  try {
    // Each attempt has its own id, since Temporal would answer a repeated one with an earlier refusal for ever.
    await workflows.update(workflowId, name, randomUUID(), { ...act, correlationId: correlationId() });
  } catch (error) {
    if (!(error instanceof WorkflowGone) || !(await stillAwaited())) throw error;
    throw new Refusal('unavailable', 'The request’s workflow is not running, and nothing was done.', {
      remedy: 'Try again in a minute, and tell BTr if it goes on.',
    });
  }
}
