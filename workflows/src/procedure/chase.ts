import type { Cause, OpenTask } from '@nross/contracts';
import { condition } from '@temporalio/workflow';
import { requests } from './services';

/** Reminds, then escalates. Returns when the task is over, or has expired. */
export async function chase(task: OpenTask, over: () => boolean, cause: Cause): Promise<void> {
  const { id: taskId, remindAt, dueAt } = task;
  const expiresAt = task.expiresAt ?? Infinity;
  const stillOpenAt = async (time: number) => !(await condition(over, Math.max(time - Date.now(), 1)));

  if (remindAt > Date.now() && remindAt < expiresAt && (await stillOpenAt(remindAt)))
    await requests.remind({ taskId, cause });
  if (dueAt < expiresAt && (await stillOpenAt(dueAt))) await requests.escalate({ taskId, cause });
  await (task.expiresAt ? stillOpenAt(task.expiresAt) : condition(over));
}
