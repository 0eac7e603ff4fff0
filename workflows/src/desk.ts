import {
  messages,
  refusalFailure,
  type Cause,
  type Closing,
  type Decision,
  type DecisionResult,
  type OpenTask,
  type Stop,
  type Withdrawal,
} from '@nross/contracts';
import { mayDecide, Refusal, steps, type Step, type Verdict } from '@nross/policy';
import {
  allHandlersFinished,
  ApplicationFailure,
  condition,
  defineSignal,
  defineUpdate,
  getExternalWorkflowHandle,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import { refusalIn, requests } from './services';

// A forged payload is decoded as `undefined`, so every handler must expect it.
const decide = defineUpdate<undefined, [Decision | undefined]>(messages.decide);
const withdraw = defineUpdate<undefined, [Withdrawal | undefined]>(messages.withdraw);
const settle = defineUpdate<undefined, [unknown]>(messages.settle);
const stop = defineSignal<[Stop | undefined]>(messages.stop);

/** Thrown when a request, or one user's part of it, ends short of completion. */
export class Ended extends Error {
  constructor(readonly closing: Closing) {
    super(closing.outcome);
  }
}

/** What taking a step does. A refusal goes to the person at once, and leaves the step open. */
type Effect<S extends Step> = (decision: Decision<S>, cause: Cause) => Promise<DecisionResult | undefined>;

export interface WaitOptions<S extends Step> {
  effect?: Effect<S>;
  /** Someone is expected at the counter, so the appointment may be moved or missed. */
  appointment?: boolean;
  /** When the certificate that waits to be collected was issued. */
  issuedAt?: number;
}

interface Waiting {
  task: OpenTask;
  effect: ((decision: Decision, cause: Cause) => Promise<DecisionResult | undefined>) | undefined;
  decision?: Decision;
}

/** Where a workflow waits for people: one task at a time, with its reminder, escalation and expiry. */
export class Desk {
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
    /** The request, and the last person to decide: the cause of whatever follows. */
    public cause: Cause,
  ) {
    setHandler(decide, (decision) => this.onDecision(decision), {
      // PostgreSQL shows a task a moment before the workflow knows of it, and then the handler judges instead.
      validator: (decision: Decision | undefined) =>
        refuse(this.settled || !decision ? this.whyNot(decision) : undefined),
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

  /** Opens a task, and returns the decision that closes it. */
  async waitFor<S extends Step>(
    step: S,
    { effect, appointment = false, issuedAt }: WaitOptions<S> = {},
  ): Promise<Decision> {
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

    const { task } = opened;
    const waiting: Waiting = { task, effect: effect as Waiting['effect'] };
    this.waiting = waiting;
    this.settled = true;

    const over = () => waiting.decision !== undefined || this.stops.has(task.id);
    const expiresAt = task.expiresAt ?? Infinity;
    const stillOpenAt = async (time: number) => !(await condition(over, Math.max(time - Date.now(), 1)));
    if (task.remindAt > Date.now() && task.remindAt < expiresAt && (await stillOpenAt(task.remindAt))) {
      await requests.remind({ taskId: task.id, cause });
    }
    if (task.dueAt < expiresAt && (await stillOpenAt(task.dueAt)))
      await requests.escalate({ taskId: task.id, cause });
    await (task.expiresAt ? stillOpenAt(task.expiresAt) : condition(over));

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

  private whyNot(decision: Decision | undefined): Verdict {
    const { waiting } = this;
    if (
      !decision ||
      waiting?.task.id !== decision.taskId ||
      waiting.decision ||
      this.busy ||
      this.stops.has(decision.taskId)
    ) {
      return new Refusal('wrong-step', 'Someone else has acted on this task.');
    }
    return mayDecide(decision.by, decision.action, waiting.task);
  }

  private async onDecision(decision: Decision | undefined): Promise<undefined> {
    await this.untilSettled();
    refuse(this.whyNot(decision));
    const { waiting } = this;
    if (!decision || !waiting) return;

    await this.exclusively(async () => {
      const cause = { requestId: this.requestId, actor: decision.by };
      const result =
        decision.action === waiting.task.step ? await waiting.effect?.(decision, cause) : undefined;
      await requests.recordDecision({ decision, result: result ?? {}, cause });
      this.cause = cause;
      this.settled = false;
      waiting.decision = decision;
    });
    await this.untilSettled();
  }

  private async onWithdrawal(withdrawal: Withdrawal | undefined): Promise<undefined> {
    if (withdrawal?.requestId !== this.requestId || this.userId)
      throw failureOf(new Refusal('not-found', 'There is no such request.'));
    await this.exclusively(async () => {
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

/** Only an `ApplicationFailure` fails just the Update. Any other error would jam the workflow. */
function failureOf({ problem }: Refusal): ApplicationFailure {
  return ApplicationFailure.nonRetryable(problem.code, refusalFailure, problem);
}

function refuse(verdict: Verdict): void {
  if (verdict) throw failureOf(verdict);
}

/** A service that refuses an endorsed change does so because the facts have moved on. */
function closingOf(error: unknown): Closing {
  if (error instanceof Ended) return error.closing;
  const problem = refusalIn(error);
  if (!problem) throw error;
  return { outcome: 'overtaken', reason: problem.detail };
}
