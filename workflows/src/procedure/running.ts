import type { Activities, Arguments, Cause, Closing, Decided } from '@nross/contracts';
import type { Step } from '@nross/policy';
import { Procedure, type WaitOptions } from './procedure';
import { Ended } from './refusals';
import { origin, requests } from './services';

// What a workflow's steps may ask of the procedure that they run in. Each workflow has its own copy of this module.
let procedure: Procedure;

/** Runs the steps of a request, or of one user's share of it, and records how they ended. */
export function runProcedure(
  requestId: string,
  userId: string | null,
  cause: Cause,
  steps: () => Promise<unknown>,
): Promise<void> {
  origin.cause = cause;
  procedure = new Procedure(requestId, userId);
  return procedure.run(steps);
}

/** Waits until a person takes the step. Throws if the request is withdrawn, is overtaken or expires first. */
export const waitFor = <S extends Step>(step: S, options?: WaitOptions<S>): Promise<Decided> =>
  procedure.waitFor(step, options);

/** Waits for the workflows of the request's users, which hold the tasks meanwhile. */
export const waitForShares = (shares: Promise<unknown>[]): Promise<void> =>
  procedure.waitOn(Promise.all(shares));

/** Stops the participant's other requests that cannot go on after this one's effect. */
export async function overtake(event: Omit<Arguments<Activities['markOvertaken']>, 'cause'>): Promise<void> {
  await procedure.deliver(await requests.markOvertaken(event));
}

/** If the steps end short of completion, undoes what they began. The undoing is nobody's act. */
export async function undoUnlessCompleted(
  steps: () => Promise<unknown>,
  undo: (closing: Closing | undefined) => Promise<unknown>,
): Promise<void> {
  try {
    await steps();
  } catch (error) {
    origin.cause = { ...origin.cause, actor: null };
    await undo(error instanceof Ended ? error.closing : undefined);
    throw error;
  }
}
