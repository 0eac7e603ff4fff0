import type { Closing, Decision, DecisionResult } from '@nross/contracts';
import { Flag, Integer, Json, Moment, Text, TextArray, Uuid } from '@nross/platform';
import type { Bar, Permits, Role, Step } from '@nross/policy';
import { Entity, PrimaryColumn } from 'typeorm';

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
  /** Whose decision is having its effect. Nothing cancels the task meanwhile. */
  @Uuid() reservedBy!: string | null;
  /** Why it was cancelled, until its workflow has been told. */
  @Json() untold!: Closing | null;
  /** It waits for its participant's reinstatement, and its deadlines with it. */
  @Flag() paused!: boolean;
  /** It was cancelled with its appointment, and its share went on to book another. */
  @Flag() calledOff!: boolean;
  /** While nobody can take it: why not, and the way that works. */
  @Text() stranded!: string | null;
  @Moment() strandedAt!: Date | null;
  @Flag() escalated!: boolean;
  @Moment() openedAt!: Date;
  @Moment() remindAt!: Date;
  @Moment() dueAt!: Date;
  @Moment() expiresAt!: Date | null;
  @Moment() appointment!: Date | null;
  @Moment() decidedAt!: Date | null;
  @Json() decision!: Decision | null;
  @Json() result!: DecisionResult | null;
}

/** What the workflow of a task that is called off is told. */
export const rebooking: Closing = {
  outcome: 'overtaken',
  reason: 'The pickup was called off.',
  rebooks: true,
};
