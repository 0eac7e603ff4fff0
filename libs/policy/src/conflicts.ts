import { aims, type Aim } from './aims';
import { removesUser, type Ending } from './grounds';
import { requestKinds, type RequestKind } from './kinds';

export type Conflict = 'goes-ahead' | 'waits' | 'takes-over';

const [_, W, T] = ['goes-ahead', 'waits', 'takes-over'] as const;
type Row<Columns = typeof aims> = { [Column in keyof Columns]: Conflict };

/** A row is what an open request does for a user, and a column what a second one would. */
// prettier-ignore
const conflicts: Record<Aim, Row> = {
  //           enrol renew repla reiss colle compr loss  settl expir stop  remov funct passw detai roles
  enrol:      [W,    W,    W,    W,    W,    _,    _,    _,    _,    _,    _,    _,    W,    _,    _],
  renew:      [W,    W,    T,    T,    W,    T,    T,    _,    _,    _,    _,    _,    _,    _,    _],
  replace:    [W,    W,    W,    W,    W,    T,    T,    _,    _,    _,    _,    _,    _,    _,    _],
  reissue:    [W,    W,    T,    W,    W,    T,    T,    _,    _,    _,    _,    _,    _,    _,    _],
  collect:    [W,    W,    _,    W,    W,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _],
  compromise: [W,    W,    W,    W,    W,    W,    T,    _,    _,    _,    _,    _,    _,    _,    _],
  loss:       [W,    W,    W,    W,    W,    W,    W,    _,    _,    _,    _,    _,    _,    _,    _],
  settle:     [W,    W,    W,    W,    W,    _,    _,    W,    _,    _,    _,    _,    _,    _,    _],
  expire:     [W,    _,    _,    _,    _,    _,    _,    _,    W,    _,    _,    _,    _,    _,    _],
  stop:       [W,    W,    W,    W,    W,    _,    _,    _,    _,    W,    W,    _,    _,    _,    _],
  remove:     [W,    W,    W,    W,    W,    _,    _,    _,    _,    _,    W,    _,    _,    _,    _],
  functions:  [W,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    W,    _,    _,    _],
  password:   [W,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    W,    _,    _],
  details:    [W,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    W,    _],
  roles:      [W,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    _,    W],
};

/** What becomes of a second request about a user. To wait is to be refused, with the first one's reference. */
export function conflictBetween(open: readonly Aim[], second: readonly Aim[]): Conflict {
  const found = open.flatMap((row) => second.map((column) => conflicts[row][aims.indexOf(column)]));
  return found.includes(W) ? W : found.includes(T) ? T : _;
}

/** As much of a form as tells its aims. */
export interface Asked {
  kind: RequestKind;
  ground?: string | undefined;
  users?: readonly object[] | undefined;
}

const aimsOfGrounds: Record<string, Aim> = { lost: 'loss', compromised: 'compromise', shared: 'compromise' };

/** What a form asks for one of its users. */
export function aimsOf({ kind, ground = '', users = [] }: Asked, userId: string): Aim[] {
  const { aim } = requestKinds[kind];
  if (removesUser(ground)) return ['remove'];
  if (aim !== 'details') return aim ? [aimsOfGrounds[ground] ?? aim] : [];
  const change = users.find((one) => 'userId' in one && one.userId === userId) ?? {};
  const fields = Object.keys(change).filter((field) => field !== 'userId');
  return [...new Set(fields.map((field): Aim => (field === 'roles' ? 'roles' : 'details')))];
}

/** The aims of a request that someone has reported, or that BTr has opened for a report. */
export function asReported(asked: readonly Aim[], followsUp: boolean): Aim[] {
  return asked.map((aim) => (aim === 'remove' ? 'stop' : followsUp ? 'settle' : aim));
}

interface Successor {
  /** The request goes on to issue a new certificate. */
  issues: boolean;
}

/**
 * Whether an open request can no longer be done once the user's certificate has ended. Only the user's removal ends a
 * removal of access, or anything that is not about the certificate.
 */
export function isEndedBy(
  ending: Successor & { ground: Ending },
  open: Successor & { aims: readonly Aim[] },
): boolean {
  const { ground } = ending;
  // An enrolment that is not collected removes its user.
  if (removesUser(ground) || ground === 'uncollected') return true;
  return open.aims.some((aim) => {
    if (aim === 'expire') return true;
    if (ground === 'renewed' || ground === 'expired') return false;
    if (aim === 'renew' || aim === 'collect' || aim === 'settle') return true;
    // These have a new certificate still to give, unless the request that revoked the old one gives it.
    const replaces = aim === 'replace' || aim === 'reissue' || aim === 'compromise' || aim === 'loss';
    return replaces && (ending.issues || !open.issues);
  });
}
