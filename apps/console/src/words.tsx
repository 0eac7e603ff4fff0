import { Anchor } from '@mantine/core';
import { requestKinds, roleTitles, steps, type Role } from '@nross/policy';
import { Tag, type Tone } from '@nross/ui';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Schemas } from './api/client';

/** The words, and the colour, for each state that the API names. */
export type Wording<S extends string = string> = Record<S, readonly [string, Tone]>;

export const requestStatuses = {
  open: ['Open', 'busy'],
  completed: ['Completed', 'good'],
  rejected: ['Rejected', 'bad'],
  withdrawn: ['Withdrawn', 'plain'],
  expired: ['Expired', 'warning'],
  overtaken: ['Overtaken', 'plain'],
} as const;

export const participantStatuses = {
  active: ['Active', 'good'],
  suspended: ['Suspended', 'warning'],
  terminated: ['Terminated', 'bad'],
} as const;

export const admissionStates = {
  active: ['Valid', 'good'],
  'awaiting-hand-over': ['Awaiting pickup', 'busy'],
  blocked: ['Reported', 'bad'],
  expired: ['Expired', 'bad'],
  revoked: ['Revoked', 'plain'],
} as const;

export const passwordStates = {
  current: ['Current', 'good'],
  initial: ['Initial', 'busy'],
  expired: ['Expired', 'warning'],
  locked: ['Locked', 'bad'],
  none: ['None', 'plain'],
} as const;

export const certificateStatuses = {
  valid: ['Valid', 'good'],
  expired: ['Expired', 'bad'],
  revoked: ['Revoked', 'plain'],
} as const;

export const tokenStatuses = {
  'in-stock': ['In stock', 'plain'],
  personalised: ['Awaiting pickup', 'busy'],
  held: ['In use', 'good'],
  spare: ['Spare', 'plain'],
  lost: ['Lost', 'bad'],
  damaged: ['Damaged', 'warning'],
  retired: ['Retired', 'plain'],
} as const;

export const renewalStates = {
  expired: ['Expired', 'bad'],
  due: ['Due, not filed', 'warning'],
  'in-progress': ['In progress', 'busy'],
  'awaiting-pickup': ['Awaiting pickup', 'good'],
  'not-yet-due': ['Not yet due', 'plain'],
} as const;

export const pickupStatuses = {
  booked: ['Expected', 'busy'],
  kept: ['Collected', 'good'],
  missed: ['Missed', 'warning'],
  cancelled: ['Cancelled', 'plain'],
} as const;

export const grounds = {
  lost: 'The token is lost or stolen',
  damaged: 'The token is damaged',
  compromised: 'Its password or key may be known to someone else',
  shared: 'The token was shared',
  'both-locked': 'The user’s and the Participant Admin’s token passwords are both locked',
  expired: 'The certificate has expired',
  revoked: 'The certificate was revoked earlier',
  resigned: 'The user has left the participant',
  transferred: 'The user has moved to another department',
  terminated: 'The participant is terminated',
} satisfies Record<Extract<Schemas['RequestContent'], { ground: string }>['ground'], string>;

export function State<S extends string>({ of, is }: { of: Wording<S>; is: S }) {
  const [label, tone] = of[is];
  return <Tag tone={tone}>{label}</Tag>;
}

export interface Option {
  value: string;
  label: string;
}

function optionsFrom<T>(table: Record<string, T>, label: (entry: T) => string): Option[] {
  return Object.entries(table).map(([value, entry]) => ({ value, label: label(entry) }));
}

export const optionsOf = (wording: Wording) => optionsFrom(wording, ([label]) => label);
export const kindOptions = optionsFrom(requestKinds, ({ title }) => title);
export const stepOptions = optionsFrom(steps, ({ title }) => title);
export const roleOptions = optionsFrom(roleTitles, (title) => title);

export const listRoles = (roles: Role[]) => roles.map((role) => roleTitles[role]).join(', ');

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

export function To({ path, children }: { path: string; children: ReactNode }) {
  return (
    <Anchor component={Link} to={path}>
      {children}
    </Anchor>
  );
}
