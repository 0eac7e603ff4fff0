import type { Cause, OpenTask, Timers } from '@nross/contracts';
import { condition, patched } from '@temporalio/workflow';
import { requests } from './services';

/** Reminds, then escalates. Returns when the task is over, or has expired. */
export async function chase(task: OpenTask, over: () => boolean, cause: Cause): Promise<void> {
  const taskId = task.id;
  let timers: Timers = task;
  const at = (timer: keyof Timers) => timers[timer] ?? Infinity;

  /** A timer that fires is read again, since it may have been put off meanwhile. */
  async function stillOpenAt(timer: keyof Timers): Promise<boolean> {
    for (;;) {
      const set = at(timer);
      if (await condition(over, Math.max(set - Date.now(), 1))) return false;
      if (!patched('timers-can-move')) return true;
      timers = await requests.readTimers({ taskId, now: Date.now() });
      if (over() || at(timer) <= set) return !over();
    }
  }

  if (at('remindAt') > Date.now() && at('remindAt') < at('expiresAt') && (await stillOpenAt('remindAt')))
    await requests.remind({ taskId, cause });
  if (at('dueAt') < at('expiresAt') && (await stillOpenAt('dueAt')))
    await requests.escalate({ taskId, cause });
  await (task.expiresAt ? stillOpenAt('expiresAt') : condition(over));
}
