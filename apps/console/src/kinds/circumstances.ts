import {
  aimsOf,
  conflictBetween,
  groundFits,
  groundHolds,
  isEnrolled,
  mayStart,
  fullName,
  Refusal,
  statusAllows,
  type Channel,
  type Conflict,
  type RequestKind,
  type Verdict,
} from '@nross/policy';
import { useQuery } from '@tanstack/react-query';
import { client, send, type User } from '../api/client';
import { readActiveUsers, readClaimedUsers, readParticipant } from '../api/reads';
import { useMe, type Me } from '../session/me';

async function readCircumstances(me: Me, participantId: string) {
  const [participant, users, claimed, groups] = await Promise.all([
    send(readParticipant(participantId)),
    send(readActiveUsers(participantId)),
    send(readClaimedUsers(participantId)),
    send(client.GET('/groups')),
  ]);
  return { me, participant, users, claimed: claimed.items, ...groups };
}

/** What a form needs to offer only what is allowed. It judges by the same rules as the server. */
export type Circumstances = Awaited<ReturnType<typeof readCircumstances>>;

export function useCircumstances(participantId: string) {
  const me = useMe();
  return useQuery({
    queryKey: ['circumstances', participantId],
    queryFn: () => readCircumstances(me, participantId),
    gcTime: 0,
  });
}

/** The channels by which this person may start a kind of request, and why not, if there are none. */
export function channelsFor(
  kind: RequestKind,
  { me, participant }: Circumstances,
): { channels: Channel[]; whyNot: Verdict } {
  const tried: Channel[] = me.isOfficer
    ? ['treasury', ...(me.is('user-administrator') ? ['paper' as const] : [])]
    : ['online'];
  const verdicts = tried.map((channel) => mayStart(me.user, channel, kind, participant));
  const channels = tried.filter((_, index) => !verdicts[index]);
  return { channels, whyNot: channels.length > 0 ? statusAllows(kind, participant) : verdicts[0] };
}

/** How a kind of request treats the users that it may be about. With none of these, any enrolled user will do. */
export interface UserRules {
  grounds?: readonly string[];
  /** In place of the ground's rule. */
  whyNot?: (user: User, me: Me) => Verdict;
  /** Shown under a user who qualifies. */
  note?: (user: User) => string | undefined;
  /** Said when no user qualifies. */
  nobody?: string;
}

/** Nothing for a kind of request that needs no ground. */
export function groundsFor({ grounds }: UserRules, { participant }: Circumstances): string[] | undefined {
  return grounds?.filter((ground) => !groundFits(participant, ground));
}

interface Wish {
  kind: RequestKind;
  ground?: string | undefined;
  /** Of the request being corrected, which is no obstacle to itself. */
  requestId?: string | undefined;
}

/** The open request that a new one for this user would wait for, or take over. */
export function requestInTheWay(
  user: User,
  wish: Wish,
  conflict: Conflict,
  claimed: Circumstances['claimed'],
) {
  const second = aimsOf(wish, user.id);
  return claimed.find(({ userId, requestId, aims = [], mayReplace }) => {
    const replaces = mayReplace && aims.every((aim) => second.includes(aim));
    const found = replaces ? 'takes-over' : conflictBetween(aims, second);
    return userId === user.id && requestId !== wish.requestId && found === conflict;
  });
}

export function whyNotFor(
  user: User,
  { whyNot }: UserRules,
  wish: Wish,
  { me, claimed }: Circumstances,
): Verdict {
  const first = requestInTheWay(user, wish, 'waits', claimed);
  if (first)
    return new Refusal('already-requested', `${first.reference} is already open for ${fullName(user)}.`);
  return whyNot ? whyNot(user, me) : wish.ground ? groundHolds(user, wish.ground) : isEnrolled(user);
}
