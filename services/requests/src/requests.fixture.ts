import { beforeEach } from '@jest/globals';
import { activities, api, principal, type Arguments, type Closing, type Endpoint } from '@nross/contracts';
import { WorkflowClient } from '@nross/platform';
import type { Refusal, Step } from '@nross/policy';
import { useService, type ServiceOptions, type TestService } from '@nross/testing';
import { requests } from './app.module';
import { checks, reason, scan } from './forms.fixture';
import { migrations } from './migrations';
import { Neighbours, type Member } from './neighbours.fixture';
import { TemporalStandIn } from './temporal.fixture';

export const inManila = (date: string, time: string) => new Date(`${date}T${time}+08:00`);
export const iso = (date: string, time: string) => inManila(date, time).toISOString();
export const monday = '2028-03-06';

interface Named {
  id: string;
}
type Form = Arguments<typeof api.submitRequest>;
interface Wait {
  userId?: string;
  sequence?: number;
  appointment?: boolean;
  issuedAt?: number;
}

/** How each of several calls ended: `done`, or the code of its refusal. */
export async function outcomesOf(calls: Promise<unknown>[]): Promise<string[]> {
  const results = await Promise.allSettled(calls);
  return results.map((one) => (one.status === 'fulfilled' ? 'done' : (one.reason as Refusal).problem.code));
}

/** The service, and the calls that people and workflows make of it. Each test starts on Monday at nine. */
export function useRequests(policy: ServiceOptions['policy'] = {}) {
  const now = inManila(monday, '09:00');
  const temporal = new TemporalStandIn(() => service);
  const neighbours = new Neighbours(() => now);
  const btr = neighbours.addTreasury();
  const service: TestService = useService(requests, {
    ...{ migrations, policy, now, peers: neighbours.standIns },
    override: (builder) => builder.overrideProvider(WorkflowClient).useValue(temporal),
  });
  beforeEach(() => {
    service.now = now;
    temporal.failure = undefined;
    temporal.calls.length = neighbours.blocks.length = neighbours.specialDays.length = 0;
  });
  let tasks = 0;

  const as = <T extends Endpoint>(who: Member, endpoint: T, input: Arguments<T>, idempotencyKey?: string) =>
    service.call(endpoint, input, { ...principal.parse(who), ...(idempotencyKey && { idempotencyKey }) });

  /** Records a signed paper form. A new participant has no id yet. */
  async function record(participant: Named | undefined, content: Form['content'], by = btr.evaluator) {
    const attachmentIds = [(await as(by, api.uploadAttachment, scan)).id];
    const paper = { signedBy: 'Ramon Tolentino', checks };
    return as(by, api.submitRequest, { participantId: participant?.id, content, paper, attachmentIds });
  }

  /** Asks for a task, as a workflow does. */
  const waitFor = ({ id: requestId }: Named, step: Step, wait: Wait = {}) =>
    service.perform(activities.openTask, {
      ...{ requestId, userId: null, step, sequence: ++tasks, now: service.now.getTime(), appointment: false },
      ...wait,
      cause: { requestId },
    });

  /** Opens a task, and returns its id. */
  async function open(request: Named, step: Step, wait?: Wait): Promise<string> {
    const answer = await waitFor(request, step, wait);
    if (!('task' in answer)) throw new Error(`No task was opened: ${JSON.stringify(answer)}`);
    return answer.task.id;
  }

  const close = ({ id: requestId }: Named, outcome: Closing['outcome'], userId: string | null = null) =>
    service.perform(activities.close, {
      ...{ requestId, userId, cause: { requestId } },
      closing: { outcome, reason: outcome === 'completed' ? null : reason },
    });

  return {
    ...{ service, temporal, neighbours, btr, as, record, waitFor, open, close },
    submit: (who: Member, content: Form['content'], key?: string) =>
      as(who, api.submitRequest, { content }, key),
    withdraw: (who: Member, { id: requestId }: Named, key?: string) =>
      as(who, api.withdrawRequest, { requestId, reason }, key),
    read: ({ id: requestId }: Named) => as(btr.auditor, api.getRequest, { requestId }),
    eventsOf: async ({ id }: Named, ...names: Parameters<typeof service.published>) =>
      (await service.published(...names)).filter(({ requestId }) => requestId === id),
  };
}
