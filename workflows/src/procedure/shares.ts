import { requestWorkflowId, type Cause, type RequestFacts, type Subject } from '@nross/contracts';
import { executeChild } from '@temporalio/workflow';
import { runProcedure, waitForShares } from './running';
import { origin } from './services';

/** One user's share of a request. */
export type Share<T = unknown> = T & Subject & { requestId: string; participantId: string };

type ShareInput<T> = Share<T> & { cause: Cause; correlationId: string | undefined };
type ShareWorkflow<T> = ((share: ShareInput<T>) => Promise<void>) & { type: string };

/** Defines the workflow of one user's share. `type` is the name that it is exported under. */
export function forOneUser<T = unknown>(
  type: string,
  steps: (share: Share<T>) => Promise<unknown>,
): ShareWorkflow<T> {
  function workflow(share: ShareInput<T>) {
    origin.correlationId = share.correlationId;
    return runProcedure(share.requestId, share.userId, share.cause, () => steps(share));
  }
  return Object.assign(workflow, { type });
}

/**
 * Gives each user a workflow of their own, so that each is served, and may end, apart from the others. What it needs
 * beyond the user is the same for all, or is listed in the users' order.
 */
export function forEachUser<T>(
  { id: requestId, participantId, subjects, finished }: RequestFacts,
  { type }: ShareWorkflow<T>,
  ...[particulars]: unknown extends T ? [] : [NoInfer<T> | NoInfer<T>[]]
): Promise<void> {
  const shares = subjects.map((subject, index) => ({
    ...((Array.isArray(particulars) ? particulars[index] : particulars) as T),
    ...subject,
    ...{ requestId, participantId, ...origin },
  }));
  return waitForShares(
    shares
      .filter(({ userId }) => !finished.includes(userId))
      .map((share) =>
        executeChild(type, { workflowId: requestWorkflowId(requestId, share.userId), args: [share] }),
      ),
  );
}
