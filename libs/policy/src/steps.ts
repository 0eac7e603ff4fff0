import type { Channel } from './channels';
import { actingOfficerRoles, type Role } from './roles';

export const stepNames = [
  'approve',
  'evaluate',
  'endorse',
  'correct',
  'application-password',
  'issue',
  'book-pickup',
  'hand-over',
  'revoke',
  'create-group',
] as const;
/** A wait for a person. Taking a step is the action of the same name. */
export type Step = (typeof stepNames)[number];

export const actions = [...stepNames, 'return', 'reject', 'no-show'] as const;
export type Action = (typeof actions)[number];

/** One person has one duty on a request. */
export const duties = ['prepare', 'approve', 'evaluate', 'endorse', 'carry-out'] as const;
export type Duty = (typeof duties)[number];

interface StepRules {
  title: string;
  clause: string;
  roles: readonly Role[];
  duty: Duty | null;
}

const step = (title: string, clause: string, duty: Duty | null, ...roles: Role[]): StepRules => ({
  title,
  clause,
  duty,
  roles,
});

export const steps: Record<Step, StepRules> = {
  approve: step('Approve', 'B.4.5.1.3.1', 'approve', 'signatory'),
  evaluate: step('Evaluate', 'B.4.5.1.3.1', 'evaluate', 'user-administrator'),
  endorse: step('Endorse', 'B.4.6.1.1', 'endorse', 'approving-officer'),
  correct: step('Correct', 'C.1.2.2', 'prepare', 'participant-admin'),
  'application-password': step('Create application password', 'B.3.1', 'evaluate', 'user-administrator'),
  issue: step('Issue certificate', 'B.4.5.1.2.2', 'carry-out', 'system-administrator'),
  'book-pickup': step('Book pickup', 'B.4.6.1.2', null, 'participant-admin', 'system-administrator'),
  'hand-over': step('Hand over', 'B.4.5.1.2.3', 'carry-out', 'system-administrator'),
  revoke: step('Revoke', 'B.4.5.2.5', 'carry-out', 'system-administrator'),
  'create-group': step('Create group profile', 'C.1.1.2', 'carry-out', 'system-administrator'),
};

/** A returned request goes back to whoever sent it in. */
export function stepRules(name: Step, channel: Channel): StepRules {
  if (name !== 'correct' || channel === 'online') return steps[name];
  return channel === 'paper'
    ? { ...steps.correct, roles: ['user-administrator'], duty: 'evaluate' }
    : { ...steps.correct, roles: actingOfficerRoles };
}

/** The roles that may take each action on a task. */
export type Permits = Partial<Record<Action, readonly Role[]>>;

export function permitsFor(name: Step, channel: Channel, hasAppointment: boolean): Permits {
  const { roles } = stepRules(name, channel);
  const permits: Permits = { [name]: roles };
  if (name === 'approve' || name === 'evaluate' || name === 'endorse') {
    permits.reject = roles;
    if (channel !== 'report' && channel !== 'clock') permits.return = roles;
  }
  if (hasAppointment) {
    permits['book-pickup'] = steps['book-pickup'].roles;
    permits['no-show'] = roles;
  }
  return permits;
}
