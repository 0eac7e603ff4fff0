import type { Principal, Task as TaskView } from '@nross/contracts';
import { iso } from '@nross/platform';
import { actions, mayDecide } from '@nross/policy';
import type { ChangeRequest } from '../requests/request.entity';
import type { Task } from '../tasks/task.entity';

export function viewOfTask(task: Task, request: ChangeRequest, caller: Principal): TaskView {
  const { id, requestId, participantId, step, userId, about, roles, escalated } = task;
  const { reference, kind, participantName, urgent } = request;
  const problem = mayDecide(caller, step, task)?.problem;
  return {
    ...{ id, requestId, participantId, step, userId, about, roles, escalated },
    ...{ reference, kind, participantName, urgent },
    actions: actions.filter(
      (action) =>
        !mayDecide(caller, action, task) && !(task.paused && (action === step || action === 'book-pickup')),
    ),
    whyNot: task.paused
      ? `This waits until ${participantName} is reinstated.`
      : problem && problem.code !== 'wrong-role'
        ? problem.detail
        : null,
    openedAt: task.openedAt.toISOString(),
    dueAt: task.dueAt.toISOString(),
    expiresAt: iso(task.expiresAt),
    appointment: iso(task.appointment),
  };
}
