import { refusalKinds, type RefusalCode } from './refusal-codes';

export interface FieldError {
  /** A path into the input, such as `content.users.0.email`. */
  field: string;
  message: string;
  clause?: string | undefined;
}

/** An RFC 9457 problem. */
export interface Problem {
  type: string;
  code: RefusalCode;
  status: number;
  title: string;
  detail: string;
  remedy: string;
  clause?: string | undefined;
  errors?: FieldError[] | undefined;
}

type Particulars = Partial<Pick<Problem, 'clause' | 'remedy' | 'errors'>> & { field?: string };

/** A "no" that survives the trip through services and workflows, and reaches people as a problem. */
export class Refusal extends Error {
  readonly problem: Problem;

  constructor(code: RefusalCode, detail: string, { field, ...particulars }: Particulars = {}) {
    super(detail);
    const problem = {
      type: `urn:nross:problem:${code}`,
      code,
      ...refusalKinds[code],
      detail,
      ...particulars,
    };
    this.problem = field
      ? { ...problem, errors: [{ field, message: detail, clause: problem.clause }] }
      : problem;
  }

  static from({ code, detail, ...particulars }: Problem): Refusal {
    return new Refusal(code, detail, particulars);
  }

  /** The same refusal, blamed on one field of the input. */
  at(field: string): Refusal {
    const { code, detail, ...particulars } = this.problem;
    return new Refusal(code, detail, { ...particulars, field });
  }
}

/** What a rule returns: why not, or nothing when it holds. */
export type Verdict = Refusal | undefined;

/** Throws the first refusal, listing the field errors of all of them. */
export function enforce(...verdicts: Verdict[]): void {
  const refusals = verdicts.filter((verdict) => verdict !== undefined);
  const [first] = refusals;
  if (!first) return;
  const errors = refusals.flatMap(({ problem }) => problem.errors ?? []);
  throw errors.length > 0 ? Refusal.from({ ...first.problem, errors }) : first;
}

/** What one may not see is as absent as what does not exist. */
export function found<T>(value: T | null | undefined, what: string): T {
  if (value === null || value === undefined) throw new Refusal('not-found', `There is no such ${what}.`);
  return value;
}
