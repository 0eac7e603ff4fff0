import { Injectable } from '@nestjs/common';
import { refusalFailure, workflowQueue } from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';
import { Client, Connection } from '@temporalio/client';
import {
  ApplicationFailure,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
} from '@temporalio/common';
import { Context } from '../context';
import { dataConverterFor } from './connection';

/** With no worker, an Update would wait for ever. */
const deadlineSeconds = 20;

/** Starts workflows and speaks to them. Every failure comes out as a refusal. */
@Injectable()
export class WorkflowClient {
  private readonly client: Client;

  constructor(private readonly context: Context) {
    const { address, namespace, payloadKey } = context.settings.temporal;
    const connection = Connection.lazy({ address });
    this.client = new Client({ connection, namespace, dataConverter: dataConverterFor(payloadKey) });
  }

  /** Does nothing if the workflow is running already. */
  async start(type: string, workflowId: string, input: unknown): Promise<void> {
    await this.within(5, async ({ workflow }) => {
      await workflow
        .start(type, { workflowId, taskQueue: workflowQueue, args: [input] })
        .catch((error: unknown) => {
          if (!(error instanceof WorkflowExecutionAlreadyStartedError)) throw error;
        });
    });
  }

  /** Temporal answers a repeated `updateId` with the first outcome. */
  async update(workflowId: string, name: string, updateId: string, input?: unknown): Promise<void> {
    await this.within(deadlineSeconds, ({ workflow }) =>
      workflow.getHandle(workflowId).executeUpdate(name, { updateId, args: [input] }),
    );
  }

  /** Does nothing if the workflow has ended. */
  async signal(workflowId: string, name: string, input: unknown): Promise<void> {
    await this.within(5, async ({ workflow }) => {
      await workflow
        .getHandle(workflowId)
        .signal(name, input)
        .catch((error: unknown) => {
          if (!(error instanceof WorkflowNotFoundError)) throw error;
        });
    });
  }

  private async within(seconds: number, call: (client: Client) => Promise<unknown>): Promise<void> {
    try {
      await this.client.withDeadline(Date.now() + seconds * 1000, () => call(this.client));
    } catch (error) {
      throw this.refusalOf(error);
    }
  }

  private refusalOf(error: unknown): Refusal {
    if (error instanceof WorkflowNotFoundError) return new Refusal('wrong-step', 'The request has ended.');
    for (let link = error; link instanceof Error; link = link.cause) {
      if (link instanceof ApplicationFailure && link.type === refusalFailure)
        return Refusal.from(link.details?.[0] as Problem);
    }
    this.context.log.warn({ err: error }, 'No answer from Temporal');
    return new Refusal(
      'unavailable',
      'The workflow engine did not answer in time, so this may or may not have been done.',
      {
        remedy: 'Reload the request, or send the same call again with the same idempotency key.',
      },
    );
  }

  async onApplicationShutdown(): Promise<void> {
    await this.client.connection.close();
  }
}
