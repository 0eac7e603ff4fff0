import type * as contracts from '@nross/contracts';
import { Flag, Integer, iso, Json, Moment, Text, TextArray, Uuid } from '@nross/platform';
import { actions, mayDecide, type Bar, type Permits, type Role, type Step } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';
import type { ChangeRequest } from '../requests/request.entity';

/** One wait for a person, and then the record of their decision. */
@Entity('tasks')
export class Task {
  @PrimaryColumn('uuid') id!: string;
  @Uuid() requestId!: string;
  /** Null when it concerns the whole request. */
  @Uuid() userId!: string | null;
  @Uuid() participantId!: string;
  @Text() about!: string;
  /** Its place among the tasks of its workflow, from 1. */
  @Integer() sequence!: number;
  @Text() step!: Step;
  /** Whose inbox it is in. */
  @TextArray() roles!: Role[];
  @Json() permits!: Permits;
  @Json() barred!: Record<string, Bar>;
  @Text() status!: 'open' | 'decided' | 'cancelled';
  @Flag() escalated!: boolean;
  @Moment() openedAt!: Date;
  @Moment() remindAt!: Date;
  @Moment() dueAt!: Date;
  @Moment() expiresAt!: Date | null;
  @Moment() appointment!: Date | null;
  @Moment() decidedAt!: Date | null;
  @Json() decision!: contracts.Decision | null;
  @Json() result!: contracts.DecisionResult | null;
}

export function viewOfTask(task: Task, request: ChangeRequest, caller: contracts.Principal): contracts.Task {
  const { id, requestId, participantId, step, userId, about, roles, escalated } = task;
  const { reference, kind, participantName, urgent } = request;
  const problem = mayDecide(caller, step, task)?.problem;
  return {
    ...{ id, requestId, participantId, step, userId, about, roles, escalated },
    ...{ reference, kind, participantName, urgent },
    actions: actions.filter((action) => !mayDecide(caller, action, task)),
    whyNot: problem && problem.code !== 'wrong-role' ? problem.detail : null,
    openedAt: task.openedAt.toISOString(),
    dueAt: task.dueAt.toISOString(),
    expiresAt: iso(task.expiresAt),
    appointment: iso(task.appointment),
  };
}
