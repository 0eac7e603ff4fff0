import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { messages, requestWorkflowId, workflowFor, type Withdrawal } from '@nross/contracts';
import { Context, correlationId, Every, WorkflowClient, WorkflowGone } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { IsNull, Not, Repository } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { Task } from '../tasks/task.entity';

/** Starts the requests' workflows, and takes people's acts to them. */
@Injectable()
export class WorkflowsService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly requests: Repository<ChangeRequest>,
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly client: WorkflowClient,
    private readonly context: Context,
  ) {}

  async start({ id, kind }: Pick<ChangeRequest, 'id' | 'kind'>): Promise<void> {
    await this.client.start(workflowFor(kind), requestWorkflowId(id), id);
    await this.requests.update(id, { started: true });
  }

  /** A request that was filed while Temporal was down, or just before a crash, starts here. */
  @Every(5)
  async startWaiting(): Promise<void> {
    for (const request of await this.requests.findBy({ started: false, status: 'open' }))
      await this.start(request);
  }

  /** Resolves once a new request waits for its first step. It is on record, so it stands even if its workflow must start later. */
  async getUnderWay(request: Pick<ChangeRequest, 'id' | 'kind'>): Promise<void> {
    try {
      await this.start(request);
      await this.client.update(requestWorkflowId(request.id), messages.settle, 'first');
    } catch (err) {
      this.context.log.warn({ err, requestId: request.id }, 'A request is on record, but not yet under way');
    }
  }

  /** Tells the workflows whose tasks were cancelled, and returns those tasks. Telling one twice does no harm. */
  @Every(5)
  async tellStopped(participantId?: string): Promise<Task[]> {
    const cancelled = await this.tasks.findBy({
      untold: Not(IsNull()),
      ...(participantId && { participantId }),
    });
    for (const { id: taskId, requestId, userId, untold: closing } of cancelled) {
      const workflowId = requestWorkflowId(requestId, userId);
      await this.client.signal(workflowId, messages.stop, { workflowId, taskId, closing });
      await this.tasks.update(taskId, { untold: null });
    }
    return cancelled;
  }

  /** Tells them, and gives each a few seconds to undo what it had begun. */
  async untilStopped(participantId: string): Promise<void> {
    for (const { requestId, userId, calledOff } of await this.tellStopped(participantId))
      if (!calledOff) await this.client.awaitEnd(requestWorkflowId(requestId, userId), 3);
  }

  decide(
    { requestId, userId }: { requestId: string; userId: string | null },
    decision: object,
    stillOpen: () => Promise<boolean>,
  ): Promise<void> {
    return this.send(requestWorkflowId(requestId, userId), messages.decide, decision, stillOpen);
  }

  withdraw(withdrawal: Withdrawal): Promise<void> {
    const { requestId: id } = withdrawal;
    return this.send(requestWorkflowId(id), messages.withdraw, withdrawal, () =>
      this.requests.existsBy({ id, status: 'open' }),
    );
  }

  /** `stillAwaited` tells a workflow that Temporal has lost from one that has ended. */
  private async send(
    workflowId: string,
    name: string,
    act: object,
    stillAwaited: () => Promise<boolean>,
  ): Promise<void> {
    try {
      // Each attempt has its own id, since Temporal would answer a repeated one with an earlier refusal for ever.
      await this.client.update(workflowId, name, randomUUID(), { ...act, correlationId: correlationId() });
    } catch (error) {
      if (!(error instanceof WorkflowGone) || !(await stillAwaited())) throw error;
      throw new Refusal('unavailable', 'The request’s workflow is not running, and nothing was done.', {
        remedy: 'Try again in a minute, and tell BTr if it goes on.',
      });
    }
  }
}
