import { Injectable } from '@nestjs/common';
import { type ActivityCall, type AnyOperation, refusalFailure } from '@nross/contracts';
import { Refusal } from '@nross/policy';
import { ApplicationFailure } from '@temporalio/common';
import { Operations } from '../calls/operations';
import { problemOf } from '../calls/problems';
import { Context } from '../context/context';
import type { Stoppable } from '../runtime/stoppable';
import { correlated } from '../runtime/correlation';
import { namespaceIdOf, startWorker } from './connection';

/** Runs a service's activities on the task queue that bears its name. */
@Injectable()
export class ActivitiesService {
  private worker?: Stoppable;

  constructor(
    private readonly context: Context,
    private readonly operations: Operations,
  ) {}

  async start(): Promise<void> {
    const { service, settings, log } = this.context;
    const { temporal, monitor } = settings;
    if (!temporal) return;
    monitor.reportServer(service, 'temporal', () => namespaceIdOf(temporal));

    const activities = this.operations.all
      .filter(({ kind }) => kind === 'change' || kind === 'read')
      .map((operation) => {
        const run = (call?: ActivityCall) => correlated(call?.correlationId, () => this.run(operation, call));
        return [operation.name, run] as const;
      });
    const options = {
      taskQueue: service,
      activities: Object.fromEntries(activities),
      // Fewer than the database connections, so that a batch cannot starve people's calls.
      maxConcurrentActivityTaskExecutions: 6,
      maxConcurrentActivityTaskPolls: 4,
    };
    this.worker = await startWorker(temporal, options, log);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.worker?.stop();
  }

  private async run(operation: AnyOperation, call: ActivityCall | undefined): Promise<unknown> {
    try {
      // The sealed payload names its activity, so that it cannot be copied to another.
      if (call?.name !== operation.name)
        throw new Refusal('malformed-input', 'The payload is not for this activity.');
      const result = await this.operations.perform(operation, call.input);
      this.context.log.info({ activity: operation.name }, 'An activity was done');
      return result;
    } catch (error) {
      // A failure's message is not encrypted, so the particulars travel in its details.
      const problem = problemOf(error, this.context.log);
      const refused = problem.status < 500;
      const type = refused ? refusalFailure : 'Fault';
      throw ApplicationFailure.create({
        message: problem.code,
        type,
        nonRetryable: refused,
        details: [problem],
      });
    }
  }
}
