import { canLogIn, type LoginFacts } from './access';
import type { Channel } from './channels';
import { barredFrom, notBarred, type Bar } from './duties';
import { requestKinds, type RequestKind } from './kinds';
import { reviewSteps } from './progress';
import { accountsOf, holdsAny, maySee, type Person, type Role } from './roles';
import { steps, type Duty, type Step } from './steps';

/** One of BTr's officers, or of the participant's people. */
export type Candidate = Person & LoginFacts;

/** A step that somebody must take, now or later. */
export interface Need {
  step: Step;
  participantId: string;
  roles: readonly Role[];
  barred: Record<string, Bar>;
}

/** As much of a request as tells whom it needs. */
export interface Undertaking {
  kind: RequestKind;
  channel: Channel;
  participantId: string;
  /** The duties that are taken already, by user id. */
  duties: Record<string, Duty>;
  subjects: readonly string[];
  /** For a step that shows one of a user's passwords, the officer who was shown the other. */
  knowsOtherPassword?: Partial<Record<Step, string | null>>;
}

export function holdersFor<T extends Candidate>({ participantId, roles }: Need, people: readonly T[]): T[] {
  return people.filter(
    (one) => one.status === 'active' && holdsAny(one, roles) && maySee(one, participantId),
  );
}

/** Those who may take a step, and can log in to do so. */
export function takersOf<T extends Candidate>(need: Need, people: readonly T[]): T[] {
  return holdersFor(need, people).filter((one) => canLogIn(one) && !notBarred(one, need.barred));
}

/**
 * The first step that would find nobody, if any. A request can be seen through when each of its duties has a taker, and
 * no two duties need the same one.
 */
export function unmetNeed(request: Undertaking, people: readonly Candidate[]): Need | undefined {
  const { participantId } = request;
  const takers = new Map<Duty | null, Candidate[]>();
  for (const step of stepsAhead(request)) {
    const { roles, duty } = steps[step];
    const barred = barredFrom(duty, request, request.knowsOtherPassword?.[step]);
    const need = { step, participantId, roles, barred };
    takers.set(duty, takersOf(need, takers.get(duty) ?? people));
    if (!haveOneEach([...takers.values()])) return need;
  }
  return undefined;
}

/** The approval comes last, since paper is a way round it only if BTr can do the rest. */
function stepsAhead({ kind, channel }: Undertaking): Step[] {
  const { aim, carriedOutAt } = requestKinds[kind];
  const ahead = new Set([...reviewSteps(kind, channel), carriedOutAt]);
  if (aim === 'enrol') ahead.add('application-password');
  // Whoever may issue a certificate may hand it over.
  if (aim === 'enrol' || aim === 'replace') ahead.add('issue');
  if (ahead.delete('approve')) ahead.add('approve');
  return [...ahead];
}

function haveOneEach([first, ...rest]: Candidate[][], taken: string[] = []): boolean {
  return (
    !first ||
    first.some((one) => !taken.includes(one.id) && haveOneEach(rest, [...taken, ...accountsOf(one)]))
  );
}
