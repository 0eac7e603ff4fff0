import { workflowFor } from '@nross/contracts';
import { type Action, type RequestKind, type Step, treasuryId } from '@nross/policy';
import { ApplicationFailure } from '@temporalio/common';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Task } from './services.fixture';
import type { Temporal } from './temporal.fixture';

/** The scripted tasks bar nobody, so one person can take every step. */
export const officer = {
  id: 'officer',
  username: 'btrtlbm01',
  name: 'Luz Mercado',
  participantId: treasuryId,
  roles: [
    'participant-admin',
    'signatory',
    'user-administrator',
    'approving-officer',
    'system-administrator',
  ],
};

export const ana = { userId: 'ana', name: 'Ana Cruz', username: null, certificateSerial: 'OLD' };
export const ben = { userId: 'ben', name: 'Ben Uy', username: null, certificateSerial: null };

const usualDetails: Partial<Record<Action, object>> = {
  'application-password': { passwordId: 'password-1' },
  issue: { tokenSerial: 'TK-0001' },
};

/** Waits until `find` gives something. */
export async function until<T>(find: () => T | undefined | false | Promise<T | undefined>): Promise<T> {
  for (const giveUp = Date.now() + 30_000; Date.now() < giveUp;) {
    const found = await find();
    if (found) return found;
    await sleep(5);
  }
  throw new Error(`Never came true: ${String(find)}`);
}

/** The problem with which a workflow refuses an Update. */
export async function refusalOf(update: Promise<unknown>): Promise<unknown> {
  try {
    await update;
  } catch (error) {
    for (let link = error; link instanceof Error; link = link.cause)
      if (link instanceof ApplicationFailure && link.type === 'Refusal') return link.details?.[0];
    throw error;
  }
  throw new Error('Expected a refusal.');
}

/** Starts a request's workflow as the requests service does. Unless `facts` differ, it came online, about Ana. */
export async function submit(temporal: Temporal, content: { kind: RequestKind }, facts: object = {}) {
  const { services } = temporal;
  const id = randomUUID();
  services.requests.set(id, {
    ...{ id, content, channel: 'online', participantId: 'bank', subjects: [ana], initials: [], finished: [] },
    ...facts,
  });
  const workflow = await temporal.start(workflowFor(content.kind), `request/${id}`, id);
  const ended = workflow.result();
  let hasEnded = false;
  void Promise.allSettled([ended]).then(() => (hasEnded = true));

  const openTask = (step?: Step, userId?: string) =>
    [...services.openTasks.values()].find(
      (task) =>
        task.requestId === id && task.step === (step ?? task.step) && task.userId === (userId ?? task.userId),
    );
  const taskAt = (step: Step, userId?: string) => until(() => openTask(step, userId));
  const decide = (
    task: Task,
    action: Action = task.step,
    details = usualDetails[action] ?? {},
    by = officer,
  ) =>
    temporal
      .handleOf(task.workflowId)
      .executeUpdate('decide', { args: [{ action, taskId: task.id, by, details }] });

  /** Takes every step as it comes, up to the task of this one, or else to the request's end. */
  async function carry(step?: Step): Promise<Task | undefined> {
    for (;;) {
      const task = await until(() => hasEnded || openTask());
      if (task === true) return ended.then(() => undefined);
      if (task.step === step) return task;
      await decide(task);
    }
  }

  const withdraw = (reason: string, requestId: string = id) =>
    workflow.executeUpdate('withdraw', { args: [{ requestId, by: officer, reason }] });

  return { id, workflow, ended, taskAt, decide, carry, withdraw };
}
