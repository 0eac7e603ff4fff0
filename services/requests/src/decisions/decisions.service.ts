import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Decision, type Input } from '@nross/contracts';
import { Handles, Peers, Store, type Caller } from '@nross/platform';
import {
  enforce,
  found,
  heldUp,
  mayDecide,
  maySee,
  Refusal,
  stepRules,
  type Action,
  type Step,
} from '@nross/policy';
import { Repository } from 'typeorm';
import { ExaminationService, initialsFit } from '../examination/examination.service';
import { FollowUpsService } from '../follow-ups/follow-ups.service';
import { keepsCallerIn } from '../examination/own-workstations';
import { IdempotencyService } from '../idempotency/idempotency.service';
import type { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { noLongerOpen } from '../tasks/reservations.service';
import { Task } from '../tasks/task.entity';
import { TasksService } from '../tasks/tasks.service';
import { RequestViewsService } from '../views/request-views.service';
import { WorkflowsService } from '../workflows/workflows.service';

type Details<A extends Action> = Decision<A>['details'];
type Prepare<A extends Action> = (task: Task, request: ChangeRequest) => Promise<Details<A>>;

/** Takes people's decisions to the workflows that wait for them. */
@Injectable()
export class DecisionsService {
  constructor(
    @InjectRepository(Task) private readonly taskRows: Repository<Task>,
    private readonly requests: RequestsService,
    private readonly tasks: TasksService,
    private readonly idempotency: IdempotencyService,
    private readonly examination: ExaminationService,
    private readonly workflows: WorkflowsService,
    private readonly followUps: FollowUpsService,
    private readonly views: RequestViewsService,
    private readonly store: Store,
    private readonly peers: Peers,
  ) {}

  @Handles(api.approve)
  approve(input: Input<typeof api.approve>, caller: Caller) {
    return this.decideAsSent('approve', input, caller);
  }

  @Handles(api.evaluate)
  async evaluate({ taskId, ...evaluation }: Input<typeof api.evaluate>, caller: Caller) {
    const { request } = await this.decide('evaluate', taskId, evaluation, caller, (_, open) => {
      enforce(...initialsFit(evaluation, open.content, 'initials'));
      return Promise.resolve(evaluation);
    });
    return request;
  }

  @Handles(api.endorse)
  endorse(input: Input<typeof api.endorse>, caller: Caller) {
    return this.decideAsSent('endorse', input, caller);
  }

  @Handles(api.returnRequest)
  return(input: Input<typeof api.returnRequest>, caller: Caller) {
    return this.decideAsSent('return', input, caller);
  }

  @Handles(api.reject)
  reject(input: Input<typeof api.reject>, caller: Caller) {
    return this.decideAsSent('reject', input, caller);
  }

  @Handles(api.correct)
  async correct({ taskId, ...form }: Input<typeof api.correct>, caller: Caller) {
    const { request } = await this.decide(
      'correct',
      taskId,
      form,
      caller,
      async (_, { kind, channel, participantId, duties }) => {
        if (form.content.kind !== kind) {
          throw new Refusal('invalid-input', 'A correction keeps the kind of the request.', {
            field: 'content.kind',
          });
        }
        return {
          ...form,
          findings: await this.examination.examine({ participantId, channel, form, duties }, caller),
        };
      },
    );
    return request;
  }

  @Handles(api.createApplicationPassword)
  async createApplicationPassword({ taskId }: Input<typeof api.createApplicationPassword>, caller: Caller) {
    let prepared: { passwordId: string; username: string; password: string } | undefined;
    const { request, result } = await this.decide(
      'application-password',
      taskId,
      {},
      caller,
      async ({ userId }) => {
        prepared = await this.peers.ask(lookups.preparePassword, { userId: found(userId, 'user') });
        return { passwordId: prepared.passwordId };
      },
    );
    if (!prepared || prepared.passwordId !== result?.passwordId) {
      throw new Refusal('already-shown', 'The password was created by your earlier call, and is not kept.');
    }
    return { ...prepared, request };
  }

  @Handles(api.issue)
  async issue({ taskId, ...details }: Input<typeof api.issue>, caller: Caller) {
    const { request, result } = await this.decide('issue', taskId, details, caller, () =>
      Promise.resolve(details),
    );
    return { issued: found(result?.issued, 'certificate'), request };
  }

  @Handles(api.bookPickup)
  bookPickup(input: Input<typeof api.bookPickup>, caller: Caller) {
    return this.decideAsSent('book-pickup', input, caller);
  }

  @Handles(api.handOver)
  handOver(input: Input<typeof api.handOver>, caller: Caller) {
    return this.decideAsSent('hand-over', input, caller);
  }

  @Handles(api.recordNoShow)
  recordNoShow(input: Input<typeof api.recordNoShow>, caller: Caller) {
    return this.decideAsSent('no-show', input, caller);
  }

  @Handles(api.revoke)
  revoke(input: Input<typeof api.revoke>, caller: Caller) {
    return this.decideAsSent('revoke', input, caller);
  }

  @Handles(api.createGroup)
  createGroup(input: Input<typeof api.createGroup>, caller: Caller) {
    return this.decideAsSent('create-group', input, caller);
  }

  private async requireStatus(request: ChangeRequest, step: Step): Promise<void> {
    const participant = await this.peers.ask(lookups.findParticipant, {
      participantId: request.participantId,
    });
    if (participant) enforce(heldUp(request, step, participant));
  }

  private async decideAsSent<A extends Action>(
    action: A,
    { taskId, ...rest }: Details<A> & { taskId: string },
    caller: Caller,
  ) {
    const details = rest as unknown as Details<A>;
    return (await this.decide(action, taskId, details, caller, () => Promise.resolve(details))).request;
  }

  private async decide<A extends Action>(
    action: A,
    taskId: string,
    sent: unknown,
    caller: Caller,
    prepare: Prepare<A>,
  ) {
    const { idempotencyKey, address, ...by } = caller;
    const receipt = this.idempotency.receiptFor(caller, { action, taskId, sent });
    const row = await this.taskRows.findOneBy({ id: taskId });
    const task = found(row && maySee(by, row.participantId) ? row : null, 'task');
    const { requestId } = task;

    await this.idempotency.unlessRepeated(receipt, async () => {
      const request = await this.requests.visible(requestId, by);
      enforce(task.status === 'open' ? mayDecide(by, action, task) : noLongerOpen());
      if (action === task.step || action === 'book-pickup') await this.requireStatus(request, task.step);
      if (action === 'endorse') enforce(keepsCallerIn(request.participantId, request.content, caller));
      const { duty } = stepRules(task.step, request.channel);
      if (task.userId && duty && action !== 'book-pickup' && request.duties[by.id] !== duty)
        await this.store.transaction({}, (tx) => this.tasks.takeDuty(requestId, by, duty, tx));

      const decision = { action, taskId, by, details: await prepare(task, request), receipt };
      await this.workflows.decide(task, decision, () =>
        this.taskRows.existsBy({ id: taskId, status: 'open' }),
      );
      await this.followUps.catchUp(task.participantId);
    });
    const { result } = await this.taskRows.findOneByOrFail({ id: taskId });
    return { result, request: await this.views.get({ requestId }, caller) };
  }
}
