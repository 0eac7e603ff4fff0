import { type ActivityCall, refusalFailure } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { ApplicationFailure } from '@temporalio/common';
import type { Operations } from '../calls/operations';
import { problemOf } from '../calls/problems';
import type { Context } from '../context';
import { correlated } from '../watching/correlation';
import { startWorker, type Stoppable, type TemporalSettings } from './connection';

/** Runs a service's activities on the task queue that bears its name. */
export function startActivityWorker(
  temporal: TemporalSettings,
  context: Context,
  operations: Operations,
): Promise<Stoppable> {
  const own = operations.all.filter(({ kind }) => kind === 'change' || kind === 'read');

  const activities = own.map((operation) => {
    const run = async (call?: ActivityCall) => {
      try {
        // The sealed payload names its activity, so that it cannot be copied to another.
        if (call?.name !== operation.name)
          throw new Refusal('malformed-input', 'The payload is not for this activity.');
        const result = await operations.perform(operation, call.input);
        context.log.info({ activity: operation.name }, 'An activity was done');
        return result;
      } catch (error) {
        // A failure's message is not encrypted, so the particulars travel in its details.
        const problem = problemOf(error, context.log);
        const refused = problem.status < 500;
        const type = refused ? refusalFailure : 'Fault';
        throw ApplicationFailure.create({
          message: problem.code,
          type,
          nonRetryable: refused,
          details: [problem],
        });
      }
    };
    return [
      operation.name,
      (call?: ActivityCall) => correlated(call?.correlationId, () => run(call)),
    ] as const;
  });

  const options = {
    taskQueue: context.service,
    activities: Object.fromEntries(activities),
    // Fewer than the database connections, so that a batch cannot starve people's calls.
    maxConcurrentActivityTaskExecutions: 6,
    maxConcurrentActivityTaskPolls: 4,
  };
  return startWorker(temporal, options, context.log);
}
