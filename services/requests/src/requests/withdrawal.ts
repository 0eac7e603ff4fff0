import type { Principal } from '@nross/contracts';
import { mayWithdraw, Refusal, type Verdict } from '@nross/policy';
import type { ChangeRequest } from './request.entity';
import type { Share } from './share.entity';

export function whyNotWithdraw(person: Principal, request: ChangeRequest, shares: Share[]): Verdict {
  if (request.status !== 'open' || request.stop) return new Refusal('wrong-step', 'The request has ended.');
  const { channel, carriedOut, submittedBy } = request;
  return mayWithdraw(person, {
    channel,
    carriedOut,
    submitterId: submittedBy?.id,
    subjects: shares.map(({ userId }) => userId),
  });
}
