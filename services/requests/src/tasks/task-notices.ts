import { clauseOfStep, steps, type BusinessCalendar } from '@nross/policy';
import type { ChangeRequest } from '../requests/request.entity';
import type { Task } from './task.entity';

export function noticeOf({ id, step, roles, barred, dueAt }: Task, { urgent }: ChangeRequest) {
  return { taskId: id, step, roles, urgent, barred: Object.keys(barred), dueAt: dueAt.toISOString() };
}

/** What those who may take a task are told when it comes into their inbox. */
export function openingOf(task: Task, request: ChangeRequest, calendar: BusinessCalendar) {
  const { step, about, userId, dueAt } = task;
  return {
    summary: `“${steps[step].title}” for ${about} is waiting${request.urgent ? ', urgently' : ''}. It is due by ${calendar.describe(dueAt)}.`,
    clause: clauseOfStep(request.kind, step),
    userId,
    details: noticeOf(task, request),
  };
}
