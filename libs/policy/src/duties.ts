import type { Channel } from './channels';
import type { RequestKind } from './kinds';
import { Refusal, type Verdict } from './refusal';
import { accountsOf, describeRoles, holdsAny, maySee, type Person } from './roles';
import { steps, type Action, type Duty, type Permits, type Step } from './steps';

export const bars = ['same-person', 'own-request', 'both-passwords'] as const;
export type Bar = (typeof bars)[number];

/** Who may act on a task. It is fixed when the task opens. */
export interface TaskTerms {
  step: Step;
  participantId: string;
  permits: Permits;
  /** By user id. */
  barred: Record<string, Bar>;
}

const barExplanations: Record<Bar, string> = {
  'same-person': 'You have already acted on this request in another capacity.',
  'own-request': 'Nobody acts on a request about themselves, except to prepare it.',
  'both-passwords': 'You created this user’s other password, and no officer may know both.',
};

/**
 * Reporting is no duty, so it bars nobody from the request that follows. Nor is filing BTr's own renewals, which give
 * nobody more than they have: the one who files would otherwise be lost to the colleague who shares her role.
 */
export function dutyOfSender(channel: Channel, kind: RequestKind): Duty | null {
  if (channel === 'report' || (channel === 'treasury' && kind === 'certificate-renewal')) return null;
  return channel === 'paper' ? 'evaluate' : 'prepare';
}

/** The people who may not take a step of the given duty, whatever roles they hold. */
export function barredFrom(
  duty: Duty | null,
  request: { duties: Record<string, Duty>; subjects: readonly string[] },
  knowsOtherPassword?: string | null,
): Record<string, Bar> {
  const barred: Record<string, Bar> = {};
  if (!duty) return barred;
  if (knowsOtherPassword) barred[knowsOtherPassword] = 'both-passwords';
  for (const [id, earlier] of Object.entries(request.duties))
    if (earlier !== duty) barred[id] = 'same-person';
  if (duty !== 'prepare') for (const id of request.subjects) barred[id] = 'own-request';
  return barred;
}

/** A bar on one of a person's accounts holds for all of them. */
export function notBarred(
  person: Pick<Person, 'id' | 'otherAccounts'>,
  barred: Record<string, Bar>,
): Verdict {
  const id = accountsOf(person).find((one) => barred[one]);
  const bar = id === undefined ? undefined : barred[id];
  const note = id === person.id ? '' : ' Your accounts count as one person.';
  return bar && new Refusal(bar, barExplanations[bar] + note);
}

export function mayDecide(person: Person, action: Action, task: TaskTerms): Verdict {
  if (!maySee(person, task.participantId)) return new Refusal('not-found', 'There is no such task.');
  const { title, clause } = steps[task.step];
  const roles = task.permits[action];
  if (!roles) return new Refusal('wrong-step', `The request is waiting at “${title}”.`, { clause });
  if (!holdsAny(person, roles)) {
    return new Refusal('wrong-role', `This is for the ${describeRoles(roles)} to do.`, { clause });
  }
  // Choosing a time decides nothing, so it is nobody's duty.
  return action === 'book-pickup' ? undefined : notBarred(person, task.barred);
}
