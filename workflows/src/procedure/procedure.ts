import {
  type Closing,
  type Decided,
  type Decision,
  type DecisionResult,
  messages,
  type OpenTask,
  type Stop,
  type Withdrawal,
} from '@nross/contracts';
import { mayDecide, Refusal, steps, type Step, type Verdict } from '@nross/policy';
import {
  allHandlersFinished,
  condition,
  defineSignal,
  defineUpdate,
  getExternalWorkflowHandle,
  patched,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { chase } from './chase';
import { closingOf, Ended, refuse } from './refusals';
import { origin, requests } from './services';

// A forged payload is decoded as `undefined`, so every handler must expect it.
const decide = defineUpdate<undefined, [Decision | undefined]>(messages.decide);
const withdraw = defineUpdate<undefined, [Withdrawal | undefined]>(messages.withdraw);
const settle = defineUpdate<undefined, [unknown]>(messages.settle);
const stop = defineSignal<[Stop | undefined]>(messages.stop);

/** What taking a step does. A refusal goes to the person at once, and leaves the step open. */
type Effect<S extends Step> = (decision: Decision<S>) => Promise<DecisionResult | undefined>;

export interface WaitOptions<S extends Step> {
  effect?: Effect<S>;
  /** Someone is expected at the counter, so the appointment may be moved or missed. */
  appointment?: boolean;
  /** When the certificate that waits to be collected was issued. */
  issuedAt?: number;
}

interface Waiting {
  task: OpenTask;
  effect: ((decision: Decision) => Promise<DecisionResult | undefined>) | undefined;
  decision?: Decided;
}

/** Takes a request, or one user's share of it, through its tasks: one at a time, each with its reminder, escalation and expiry. */
export class Procedure {
  private waiting: Waiting | undefined;
  private sequence = 0;
  private readonly stops = new Map<string, Closing>();
  /** A decision or a withdrawal is being carried out. */
  private busy = false;
  /** Nothing more happens until someone acts. Updates answer only then, so callers see their full effect. */
  private settled = false;
  private finished = false;

  constructor(
    readonly requestId: string,
    readonly userId: string | null,
  ) {
    setHandler(decide, (decision) => this.onDecision(decision), {
      // PostgreSQL shows a task a moment before the workflow knows of it, and then the handler judges instead.
      validator: (decision: Decision | undefined) =>
        refuse(this.idle || !decision ? this.whyNot(decision) : undefined),
    });
    setHandler(withdraw, (withdrawal) => this.onWithdrawal(withdrawal));
    setHandler(settle, () => this.untilSettled());
    setHandler(stop, (order) => {
      if (order) this.stops.set(order.taskId, order.closing);
    });
  }

  /** Runs a workflow's steps, and records how it ended. */
  async run(work: () => Promise<unknown>): Promise<void> {
    let closing: Closing = { outcome: 'completed', reason: null };
    try {
      await work();
    } catch (error) {
      closing = closingOf(error);
    }
    const { requestId, userId } = this;
    await requests.close({ requestId, userId, closing, cause: { requestId, actor: null } });
    this.settled = this.finished = true;
    await condition(allHandlersFinished);
  }

  /**
   * Opens a task, and returns the decision that closes it. A workflow that is started again, because Temporal lost
   * it, is given the decisions that are on record, and their effects are not repeated.
   */
  async waitFor<S extends Step>(
    step: S,
    { effect, appointment = false, issuedAt }: WaitOptions<S> = {},
  ): Promise<Decided> {
    const { requestId, userId } = this;
    const cause = { requestId, actor: null };
    const sequence = ++this.sequence;
    const opened = await requests.openTask({
      requestId,
      userId,
      step,
      sequence,
      now: Date.now(),
      appointment,
      issuedAt,
      cause,
    });
    if ('stopped' in opened) throw new Ended(opened.stopped);

    if ('decided' in opened) {
      origin.cause = { requestId, actor: opened.decided.by };
      return opened.decided;
    }
    const { task } = opened;
    const waiting: Waiting = { task, effect: effect as Waiting['effect'] };
    this.waiting = waiting;
    this.settled = true;

    await chase(task, () => waiting.decision !== undefined || this.stops.has(task.id), cause);

    // A decision that is under way wins over an expiry or a stop.
    while (this.busy) await condition(() => !this.busy);
    this.waiting = undefined;
    this.settled = false;
    if (waiting.decision) return waiting.decision;
    throw new Ended(
      this.stops.get(task.id) ?? {
        outcome: 'expired',
        reason: `Nobody acted on “${steps[step].title}” in time.`,
      },
    );
  }

  /** Waits for other workflows, which hold the tasks meanwhile. */
  async waitOn(others: Promise<unknown>): Promise<void> {
    this.settled = true;
    await others;
  }

  /** Tells the workflows whose tasks were cancelled. One that has ended meanwhile needs no telling. */
  async deliver(orders: Stop[]): Promise<void> {
    for (const order of orders) {
      if (order.workflowId === workflowInfo().workflowId) this.stops.set(order.taskId, order.closing);
      else
        await getExternalWorkflowHandle(order.workflowId)
          .signal(stop, order)
          .catch(() => undefined);
    }
  }

  private get idle(): boolean {
    return this.settled && !this.busy;
  }

  private whyNot(decision: Decision | undefined): Verdict {
    const { waiting } = this;
    if (
      !decision ||
      waiting?.task.id !== decision.taskId ||
      waiting.decision ||
      this.stops.has(decision.taskId)
    ) {
      return new Refusal('wrong-step', 'Someone else has acted on this task.');
    }
    return mayDecide(decision.by, decision.action, waiting.task);
  }

  private async onDecision(decision: Decision | undefined): Promise<undefined> {
    // Decisions take turns: the one before may yet be refused, or be this very call, sent twice.
    while (!this.idle) await condition(() => this.idle);
    refuse(this.whyNot(decision));
    const { waiting } = this;
    if (!decision || !waiting) return;

    await this.exclusively(async () => {
      origin.correlationId = decision.correlationId;
      const earlier = origin.cause;
      origin.cause = { requestId: this.requestId, actor: decision.by };
      try {
        const effect = decision.action === waiting.task.step ? waiting.effect : undefined;
        const result = effect ? await this.reserving(decision, effect) : {};
        await requests.recordDecision({ decision, result });
        this.settled = false;
        waiting.decision = { ...decision, result, at: Date.now() };
      } catch (error) {
        // Someone who was refused is not the cause of what follows.
        origin.cause = earlier;
        throw error;
      }
    });
    await this.untilSettled();
  }

  /** The step is reserved in PostgreSQL first, so a withdrawal or an overtaking either came before it or comes after. */
  private async reserving(
    decision: Decision,
    effect: NonNullable<Waiting['effect']>,
  ): Promise<DecisionResult> {
    if (!patched('steps-are-reserved')) return (await effect(decision)) ?? {};
    const { taskId, by } = decision;
    await requests.reserveTask({ taskId, personId: by.id, otherAccounts: by.otherAccounts });
    try {
      return (await effect(decision)) ?? {};
    } catch (error) {
      const stopped = await requests.releaseTask({ taskId });
      if (stopped) this.stops.set(taskId, stopped);
      throw error;
    }
  }

  private async onWithdrawal(withdrawal: Withdrawal | undefined): Promise<undefined> {
    if (withdrawal?.requestId !== this.requestId || this.userId) {
      refuse(new Refusal('not-found', 'There is no such request.'));
      return;
    }
    await this.exclusively(async () => {
      origin.correlationId = withdrawal.correlationId;
      await this.deliver(
        await requests.markWithdrawn({
          withdrawal,
          cause: { requestId: this.requestId, actor: withdrawal.by },
        }),
      );
    });
    await condition(() => this.finished);
  }

  private async exclusively(work: () => Promise<void>): Promise<void> {
    while (this.busy) await condition(() => !this.busy);
    this.busy = true;
    try {
      await work();
    } finally {
      this.busy = false;
    }
  }

  private async untilSettled(): Promise<undefined> {
    await condition(() => this.settled);
  }
}
