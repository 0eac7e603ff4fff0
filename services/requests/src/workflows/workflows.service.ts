import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { messages, requestWorkflowId, workflowFor, type Withdrawal } from '@nross/contracts';
import { correlationId, Every, WorkflowClient, WorkflowGone } from '@nross/platform';
import { Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Repository } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';

/** Starts the requests' workflows, and takes people's acts to them. */
@Injectable()
export class WorkflowsService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly requests: Repository<ChangeRequest>,
    private readonly client: WorkflowClient,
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

  /** Resolves once a new request waits for its first step. */
  untilSettled(requestId: string): Promise<void> {
    return this.client.update(requestWorkflowId(requestId), messages.settle, 'first');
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
