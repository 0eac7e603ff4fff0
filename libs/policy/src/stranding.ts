import { canLogIn, type ParticipantStatus } from './access';
import type { Channel } from './channels';
import { dutyOfSender, notBarred } from './duties';
import { requestKinds, type RequestKind } from './kinds';
import { statusAllows } from './progress';
import { Refusal, type Verdict } from './refusal';
import {
  actingOfficerRoles,
  countPeople,
  describeRoles,
  holdsAny,
  isOfficerRole,
  treasuryId,
  type Role,
} from './roles';
import { steps } from './steps';
import { holdersFor, takersOf, unmetNeed, type Candidate, type Need, type Undertaking } from './takers';

// No sentence here names a person: a participant reads them too, and is not told which officer is locked out.

const recover = 'BTr’s custodians must restore an officer’s access, with “nross recover”.';
const sendPaper = 'Send BTr a signed paper form, which takes this request’s place.';
const stopLeaver = 'Reporting a leaver stops their access at once.';
const sentences = (...some: (string | false | undefined)[]) => some.filter(Boolean).join(' ');

interface Form extends Undertaking {
  /** The roles of those whom it would let in, or let back in. */
  restores: readonly Role[];
  removesUsers: boolean;
}

/** Refuses a form that would only wait until it expired. */
export function canBeSeenThrough(form: Form, people: readonly Candidate[]): Verdict {
  const need = unmetNeed(form, people);
  if (!need) return undefined;
  const [cause, also] = [causeOf(need, people), form.removesUsers && stopLeaver];
  if (!isTreasurys(need))
    return new Refusal('no-approver', cause, {
      remedy: sentences('Send BTr a signed paper form.', passwordReset(need, people), also),
    });

  const able = withoutShutOut(form, people);
  const works = (roll: Candidate[]) => !unmetNeed(form, roll) || anotherSender(form, roll) !== undefined;
  const way = anotherSender(form, able)?.way ?? apart(form, need, able) ?? anotherTaker(need, able, works);
  // It is itself the way back, so it may wait for the custodians.
  if (!way && holdsAny({ roles: form.restores }, need.roles)) return undefined;
  return new Refusal('no-officer', cause, { remedy: sentences(way ?? recover, also) });
}

interface OpenRequest extends Undertaking {
  carriedOut: boolean;
  participant: { name: string; status: ParticipantStatus } | null;
  removesUsers: boolean;
}

/** Why nobody can take an open task, and the way that works. Nothing, if somebody can. */
export function whyStranded(
  task: Need,
  request: OpenRequest,
  people: readonly Candidate[],
): string | undefined {
  if (takersOf(task, people).length > 0) return undefined;
  const { participant } = request;
  if (!isTreasurys(task) && participant && participant.status !== 'active') {
    const way = statusAllows(request.kind, participant) ? 'It can go on after the reinstatement.' : sendPaper;
    return `${nobodyFor(task)}: ${participant.name} is ${participant.status}. ${way}`;
  }
  const able = withoutShutOut(request, people);
  const works = (roll: Candidate[]) => takersOf(task, roll).length > 0;
  const sender = request.carriedOut ? undefined : anotherSender(request, able);
  const afresh =
    sender &&
    `${sender.channel === 'paper' ? 'A paper form takes its place.' : 'Withdraw it.'} ${sender.way}`;
  const ways = isTreasurys(task)
    ? [anotherTaker(task, able, works, afresh) ?? recover]
    : [sendPaper, passwordReset(task, people)];
  const stillIn = request.removesUsers && request.channel !== 'report';
  return sentences(causeOf(task, people), ...ways, stillIn && stopLeaver);
}

const nobodyFor = ({ step }: Need) => `Nobody can take the step “${steps[step].title}”`;
const isTreasurys = ({ roles }: { roles: readonly Role[] }) => roles.some(isOfficerRole);

function causeOf(need: Need, people: readonly Candidate[]): string {
  const [holders, role] = [holdersFor(need, people), describeRoles(need.roles)];
  const able = holders.filter(canLogIn);
  const nobody = nobodyFor(need);
  if (holders.length === 0) return `${nobody}: there is no ${role}.`;
  if (able.length === 0) return `${nobody}: no ${role} can log in.`;
  const reasons = {
    'own-request': 'is named in the request',
    'same-person': 'has another duty on the request',
    'both-passwords': 'would know both of the user’s passwords',
  };
  const why = new Set(able.map(({ id }) => reasons[need.barred[id] ?? 'same-person']));
  return `${nobody}: every ${role} who can log in ${[...why].join(', or ')}.`;
}

/** A forgotten password or a damaged token shows only in the request about it. No way out may count on its user. */
function withoutShutOut({ kind, subjects }: Undertaking, people: readonly Candidate[]): Candidate[] {
  const { aim } = requestKinds[kind];
  const shutOut = aim === 'password' || aim === 'replace' || aim === 'reissue' ? subjects : [];
  return people.filter(({ id }) => !shutOut.includes(id));
}

/** Whether some officer could send it in by this channel, and leave a taker for every step. */
function couldSend(request: Undertaking, channel: Channel, people: readonly Candidate[]): boolean {
  const roles = channel === 'paper' ? (['user-administrator'] as const) : actingOfficerRoles;
  const duty = dutyOfSender(channel, request.kind);
  return people.some(
    (one) =>
      canLogIn(one) &&
      holdsAny(one, roles) &&
      (channel !== 'paper' || !request.subjects.includes(one.id)) &&
      !unmetNeed({ ...request, channel, duties: duty ? { [one.id]: duty } : {} }, people),
  );
}

function couldAsk(kind: RequestKind, subjects: string[], people: readonly Candidate[]): boolean {
  return couldSend(
    { kind, channel: 'paper', participantId: treasuryId, duties: {}, subjects },
    'paper',
    people,
  );
}

function anotherSender(request: Undertaking, people: readonly Candidate[]) {
  if (request.channel === 'treasury' && couldSend(request, 'treasury', people))
    return { channel: 'treasury', way: 'Have an officer who is not needed for its steps submit it.' };
  if (requestKinds[request.kind].onlyBy?.channel === 'treasury' || !couldSend(request, 'paper', people))
    return undefined;
  const way = 'Have a User Administrator who is not needed for its later steps record it from a signed form.';
  return { channel: 'paper', way };
}

function apart({ subjects }: Undertaking, need: Need, people: readonly Candidate[]): string | undefined {
  const named = holdersFor(need, people).filter((one) => canLogIn(one) && subjects.includes(one.id));
  if (countPeople(named) < 2) return undefined;
  return `Name one ${describeRoles(need.roles)} in a request apart, so that each can act on the other’s.`;
}

function passwordReset(need: Need, people: readonly Candidate[]): string | undefined {
  const works = holdersFor(need, people).some(
    ({ id, password, certificate }) =>
      !need.barred[id] &&
      password.state === 'locked' &&
      certificate?.state === 'active' &&
      couldAsk('password-reset', [id], people),
  );
  return works
    ? `A password reset lets the ${describeRoles(need.roles)} who is locked out back in.`
    : undefined;
}

/** How BTr can come by a taker, the quickest way first. */
function anotherTaker(
  need: Need,
  people: readonly Candidate[],
  works: (roll: Candidate[]) => boolean,
  afresh?: string,
): string | undefined {
  const role = describeRoles(need.roles);
  const free = people.filter((one) => !notBarred(one, need.barred));
  const collects =
    holdersFor(need, free).some(({ certificate }) => certificate?.state === 'awaiting-hand-over') &&
    people.some((one) => canLogIn(one) && holdsAny(one, steps['hand-over'].roles));
  const promotable = free.some(
    (one) =>
      canLogIn(one) &&
      holdsAny(one, actingOfficerRoles) &&
      works(
        people.map((other) => (other === one ? { ...one, roles: [...one.roles, ...need.roles] } : other)),
      ) &&
      couldAsk('participant-details', [one.id], people),
  );
  const ways = [
    passwordReset(need, people),
    collects && `BTr can hand over the token that waits for its ${role}.`,
    afresh,
    promotable && `BTr can give the role of ${role} to another officer, by a participant details request.`,
    couldAsk('user-enrolment', [], people) && `BTr can enrol another ${role}.`,
  ];
  return ways.find((way) => typeof way === 'string');
}
