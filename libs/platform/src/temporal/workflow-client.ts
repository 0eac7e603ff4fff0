import { Injectable } from '@nestjs/common';
import { refusalFailure, workflowQueue } from '@nross/contracts';
import { found, type Problem, Refusal } from '@nross/policy';
import { Client, Connection, type WorkflowHandle } from '@temporalio/client';
import {
  ApplicationFailure,
  WorkflowExecutionAlreadyStartedError,
  WorkflowNotFoundError,
} from '@temporalio/common';
import type { TemporalSettings } from '../context/servers';
import { Context } from '../context/context';
import { connectionOptionsOf, dataConverterFor, namespaceIdOf } from './connection';

/** With no worker, an Update would wait for ever. */
const deadlineSeconds = 20;

/** The workflow has ended, or Temporal has lost it. Only PostgreSQL can tell which. */
export class WorkflowGone extends Refusal {}

/** Starts workflows and speaks to them. Every failure comes out as a refusal. */
@Injectable()
export class WorkflowClient {
  private readonly client: Client;
  private readonly settings: TemporalSettings;

  constructor(private readonly context: Context) {
    this.settings = found(context.settings.temporal, 'workflow engine');
    const { namespace, payloadKey } = this.settings;
    // After an outage, gRPC would wait up to two minutes before it tried again.
    const channelArgs = { 'grpc.max_reconnect_backoff_ms': 2000 };
    const connection = Connection.lazy({ ...connectionOptionsOf(this.settings), channelArgs });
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
    await this.unlessEnded(workflowId, (handle) => handle.signal(name, input));
  }

  /** Does nothing if the workflow has ended. */
  async terminate(workflowId: string): Promise<void> {
    await this.unlessEnded(workflowId, (handle) => handle.terminate());
  }

  /** Resolves when the workflow has ended, however it did, or else after this long. */
  async awaitEnd(workflowId: string, seconds: number): Promise<void> {
    const result = () => this.client.workflow.getHandle(workflowId).result();
    await this.client.withDeadline(Date.now() + seconds * 1000, result).catch(() => undefined);
  }

  /** Changes when Temporal has lost its data. */
  namespaceId(): Promise<string> {
    return namespaceIdOf(this.settings);
  }

  private unlessEnded(workflowId: string, call: (handle: WorkflowHandle) => Promise<unknown>): Promise<void> {
    return this.within(5, ({ workflow }) =>
      call(workflow.getHandle(workflowId)).catch((error: unknown) => {
        if (!(error instanceof WorkflowNotFoundError)) throw error;
      }),
    );
  }

  private async within(seconds: number, call: (client: Client) => Promise<unknown>): Promise<void> {
    try {
      await this.client.withDeadline(Date.now() + seconds * 1000, () => call(this.client));
    } catch (error) {
      throw this.refusalOf(error);
    }
  }

  private refusalOf(error: unknown): Refusal {
    if (error instanceof WorkflowNotFoundError)
      return new WorkflowGone('wrong-step', 'The request has ended.');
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
