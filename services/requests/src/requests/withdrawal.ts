import type { Principal } from '@nross/contracts';
import { mayRejectShare, mayWithdraw, Refusal, type Verdict } from '@nross/policy';
import type { ChangeRequest } from './request.entity';
import { isGoing, type Share } from './share.entity';

/** The shares that can still be taken back: everyone's, or one user's. */
export function revocableShares(shares: Share[], userId?: string): Share[] {
  return shares.filter(
    (share) => isGoing(share) && share.stage === 'waiting' && share.userId === (userId ?? share.userId),
  );
}

export function whyNotWithdraw(
  person: Principal,
  request: ChangeRequest,
  shares: Share[],
  userId?: string,
): Verdict {
  const { channel, submittedBy } = request;
  return (
    whyEnded(request, shares, userId) ??
    mayWithdraw(person, { channel, submitterId: submittedBy?.id, ...factsOf(request, shares, userId) })
  );
}

export function whyNotReject(
  person: Principal,
  request: ChangeRequest,
  shares: Share[],
  userId: string,
): Verdict {
  return whyEnded(request, shares, userId) ?? mayRejectShare(person, factsOf(request, shares, userId));
}

function whyEnded(request: ChangeRequest, shares: Share[], userId: string | undefined): Verdict {
  const share = shares.find((one) => one.userId === userId);
  if (userId && !share) return new Refusal('not-found', 'The request names no such user.');
  if (request.status !== 'open' || request.stop) return new Refusal('wrong-step', 'The request has ended.');
  return share && !isGoing(share)
    ? new Refusal('wrong-step', `The request has ended for ${share.name}.`)
    : undefined;
}

function factsOf(request: ChangeRequest, shares: Share[], userId: string | undefined) {
  const nothingLeft = revocableShares(shares, userId).length === 0;
  const carriedOut = shares.some(isGoing) ? nothingLeft : request.carriedOut;
  return { carriedOut, subjects: shares.map((share) => share.userId) };
}
