import { activities, messages, type Decision, type DecisionResult, type Withdrawal } from '@nross/contracts';
import type { WorkflowClient } from '@nross/platform';
import type { TestService } from '@nross/testing';

/**
 * Stands in for `WorkflowClient`. It runs no workflow: an Update only puts the person's act on record, so it opens no
 * next task, closes no request, and does not make two acts take turns.
 */
export class TemporalStandIn implements Omit<WorkflowClient, 'onApplicationShutdown'> {
  /** Every call but an Update, as `verb workflowId`, with the type or the signal before the id. */
  readonly calls: string[] = [];
  namespace = 'first';
  /** While this is set, every start and Update fails with it. */
  failure: Error | undefined;

  constructor(private readonly service: () => TestService) {}

  start(type: string, workflowId: string): Promise<void> {
    return this.failure ? Promise.reject(this.failure) : this.note('start', type, workflowId);
  }

  signal(workflowId: string, name: string): Promise<void> {
    return this.note('signal', name, workflowId);
  }

  terminate(workflowId: string): Promise<void> {
    return this.note('terminate', workflowId);
  }

  awaitEnd(): Promise<void> {
    return Promise.resolve();
  }

  namespaceId(): Promise<string> {
    return Promise.resolve(this.namespace);
  }

  async update(workflowId: string, name: string, _: string, input?: unknown): Promise<void> {
    if (this.failure) throw this.failure;
    if (name === messages.settle) return;
    const act = JSON.parse(JSON.stringify(input)) as Decision & Withdrawal;
    const cause = { requestId: String(workflowId.split('/')[1]), actor: act.by };
    await (name === messages.decide
      ? this.service().perform(activities.recordDecision, { decision: act, result: resultOf(act), cause })
      : this.service().perform(activities.markWithdrawn, { withdrawal: act, cause }));
  }

  private note(...words: string[]): Promise<void> {
    this.calls.push(words.join(' '));
    return Promise.resolve();
  }
}

/** What the other services would have answered. */
function resultOf({ action, details }: Decision): DecisionResult {
  if (action === 'application-password') return details;
  if (action === 'hand-over') return { collectedBy: details.representative ?? 'the user' };
  if (action !== 'issue') return {};
  const certificate = { serial: '0a', fingerprint: '0b', certificate: 'Made up', chain: [] };
  return { issued: { ...certificate, tokenSerial: details.tokenSerial, notAfter: '2030-01-01T00:00:00Z' } };
}
