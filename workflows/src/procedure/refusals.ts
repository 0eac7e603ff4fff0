import { refusalFailure, type Closing } from '@nross/contracts';
import type { Problem, Verdict } from '@nross/policy';
import { ActivityFailure, ApplicationFailure } from '@temporalio/workflow';

/** Thrown when a request, or one user's share of it, ends short of completion. */
export class Ended extends Error {
  constructor(readonly closing: Closing) {
    super(closing.outcome);
  }
}

/** Only an `ApplicationFailure` fails just the Update. Any other error would jam the workflow. */
export function refuse(verdict: Verdict): void {
  if (verdict) throw ApplicationFailure.nonRetryable(verdict.problem.code, refusalFailure, verdict.problem);
}

/** The problem behind an error, if a service refused. */
function refusalIn(error: unknown): Problem | undefined {
  const cause = error instanceof ActivityFailure ? error.cause : undefined;
  return cause instanceof ApplicationFailure && cause.type === refusalFailure
    ? (cause.details?.[0] as Problem)
    : undefined;
}

/** A service that refuses an endorsed change does so because the facts have moved on. */
export function closingOf(error: unknown): Closing {
  if (error instanceof Ended) return error.closing;
  const problem = refusalIn(error);
  if (!problem) throw error;
  return { outcome: 'overtaken', reason: problem.detail };
}
