import type { Activities, OpenTask, Stop } from '@nross/contracts';
import { type Channel, millisecondsInDay, permitsFor, type Step } from '@nross/policy';
import { ApplicationFailure } from '@temporalio/common';

type Name = keyof Activities;
type Input = Record<string, unknown>;
type Answer = (input: Input) => unknown;

export interface Request extends Input {
  id: string;
  channel: Channel;
}

export interface Task extends OpenTask {
  requestId: string;
  userId: string | null;
  workflowId: string;
}

const bookkeeping: Name[] = ['readDossier', 'readTimers', 'reserveTask', 'releaseTask', 'recordDecision'];

/** Stands in for the services: records every activity, and gives the answer that the test has scripted. */
export class ScriptedServices {
  readonly calls: { service: string; name: Name; input: Input; at: number }[] = [];
  readonly requests = new Map<unknown, Request>();
  /** By id. */
  readonly openTasks = new Map<unknown, Task>();
  /** What the next tasks of a step have in place of the usual terms, which leave a day for everything. */
  readonly terms: Partial<Record<Step, () => Partial<OpenTask>>> = {};

  readonly answers: Partial<Record<Name, Answer>> = {
    readDossier: ({ requestId }) => this.requests.get(requestId),
    openTask: (input) => ({ task: this.open(input) }),
    recordDecision: ({ decision }) => void this.openTasks.delete((decision as Input).taskId),
    markWithdrawn: ({ withdrawal }): Stop[] =>
      [...this.openTasks.values()].map(({ workflowId, id }) => ({
        workflowId,
        taskId: id,
        closing: { outcome: 'withdrawn', reason: (withdrawal as Input).reason as string },
      })),
    markOvertaken: () => [],
    readTimers: ({ taskId }) => this.openTasks.get(taskId),
    joinGroup: () => ({ letter: 'd' }),
    readLetter: () => 'd',
    reserveOrders: () => ({ first: 7 }),
    createUser: ({ userId }) => ({ username: `username of ${String(userId)}` }),
    confirmHolder: ({ userId }) => ({ userId }),
    issueCertificate: () => ({ serial: 'NEW' }),
    revokeCertificate: () => ({}),
    confirmCollector: ({ representative }) => ({ name: representative ?? 'The user' }),
    noteLiveCertificate: () => ({ live: true }),
    noteEnrolled: () => [{ userId: 'ana', name: 'Ana Cruz', username: 'bpqdacz01' }],
    findLatestCertificate: () => 'LATEST',
    findIssued: () => null,
    planRenewal: () => ({ notices: [] }),
  };

  perform(service: string, name: Name, input: Input): unknown {
    this.calls.push({ service, name, input, at: Date.now() });
    return this.answers[name]?.(input);
  }

  /** The next call of this activity is refused, as a service refuses. */
  refuseOnce(name: Name, code: string, detail: string): void {
    const usual = this.answers[name];
    this.answers[name] = () => {
      this.answers[name] = usual;
      throw ApplicationFailure.nonRetryable(code, 'Refusal', { status: 409, code, detail });
    };
  }

  inputsOf(name: Name): Input[] {
    return this.calls.filter((call) => call.name === name).map(({ input }) => input);
  }

  /** What has happened, in order, without the bookkeeping. */
  get story(): string[] {
    return this.calls.flatMap(({ service, name, input }) => {
      if (bookkeeping.includes(name)) return [];
      if (name === 'openTask') return `wait: ${String(input.step)}`;
      if (name !== 'close') return `${service}.${name}`;
      return `${input.userId ? 'share' : 'request'} ${String((input.closing as Input).outcome)}`;
    });
  }

  private open(input: Input): Task {
    const { requestId, userId, step, sequence, appointment } = input as Input &
      Pick<Task, 'requestId' | 'userId' | 'step'> & { sequence: number; appointment: boolean };
    const workflowId = userId ? `request/${requestId}/${userId}` : `request/${requestId}`;
    const tomorrow = Date.now() + millisecondsInDay;
    const task = {
      ...{ id: `${workflowId}#${sequence}`, requestId, userId, workflowId, step, participantId: 'bank' },
      permits: permitsFor(step, this.requests.get(requestId)?.channel ?? 'online', appointment),
      ...{ barred: {}, remindAt: tomorrow, dueAt: tomorrow, expiresAt: null },
      ...this.terms[step]?.(),
    };
    this.openTasks.set(task.id, task);
    return task;
  }
}
