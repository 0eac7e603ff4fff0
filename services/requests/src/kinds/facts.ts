import type {
  Change,
  Claim,
  ContentOf,
  Group,
  Participant,
  PolicySettings,
  Subject,
  User,
} from '@nross/contracts';
import type { Peers } from '@nross/platform';
import {
  fullName,
  Refusal,
  type BusinessCalendar,
  type Channel,
  type RequestKind,
  type Verdict,
} from '@nross/policy';

/** What is known when a form is examined. */
export interface Facts {
  participant: Participant;
  users: User[];
  groups: Group[];
  catalogue: { code: string; name: string }[];
  channel: Channel;
  now: Date;
  calendar: BusinessCalendar;
  policy: PolicySettings;
  /** For what only one kind needs to know. */
  peers: Pick<Peers, 'ask'>;
}

export interface Examined {
  subjects?: Subject[];
  about?: string;
  changes: Change[];
  claims?: Claim[];
}

/** Examines the content of one kind of request. It throws a refusal that lists every field at fault. */
export type Examination<K extends RequestKind> = (
  content: ContentOf<K>,
  facts: Facts,
) => Examined | Promise<Examined>;

/**
 * Holds a form that passed its examination against the facts as they are now. `shares` are in the form's order, with
 * null for each that has ended.
 */
export type Recheck<K extends RequestKind> = (
  content: ContentOf<K>,
  facts: Facts,
  shares: (Subject | null)[],
) => Verdict[] | Promise<Verdict[]>;

/** Another participant's user is as unknown as one who does not exist. */
export function userNamed(id: string, field: string, { users }: Facts): User {
  const user = users.find((one) => one.id === id);
  if (!user) throw new Refusal('invalid-input', 'The participant has no such user.', { field });
  return user;
}

export function subjectOf(user: User): Subject {
  return {
    userId: user.id,
    name: fullName(user),
    username: user.username,
    certificateSerial: user.certificate?.serial ?? null,
  };
}

export function claim(key: string, label: string, field: string, userId: string | null = null): Claim {
  return { key, userId, label, field };
}

export function functionNames(codes: readonly string[], catalogue: Facts['catalogue']): string[] {
  return codes.map((wanted) => catalogue.find(({ code }) => code === wanted)?.name ?? wanted);
}

/** One row of the before and after, or none if nothing changes. */
export function changeOf(
  subject: string,
  field: string,
  before: string | readonly string[],
  after: string | readonly string[] | undefined,
): Change[] {
  const text = (value: string | readonly string[]) =>
    typeof value === 'string' ? value : [...value].sort().join(', ');
  return after === undefined || text(before) === text(after)
    ? []
    : [{ subject, field, before: text(before), after: text(after) }];
}

export function invalid(detail: string, field: string, clause?: string): Refusal {
  return new Refusal('invalid-input', detail, { field, ...(clause && { clause }) });
}
