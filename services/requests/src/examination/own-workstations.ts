import type { RequestContent } from '@nross/contracts';
import { includesAddress, type Caller } from '@nross/platform';
import { Refusal, treasuryId, type Verdict } from '@nross/policy';

/** B.4.3.1. A wrong list of BTr's own would shut out every officer who could correct it. */
export function keepsCallerIn(participantId: string, content: RequestContent, { address }: Caller): Verdict {
  if (participantId !== treasuryId || content.kind !== 'participant-details') return undefined;
  const { workstations = [] } = content;
  if (workstations.length === 0 || (address && includesAddress(workstations, address))) return undefined;
  const detail = `This list would shut you out: it does not admit ${address ?? 'your address'}, where you are now.`;
  return new Refusal('invalid-input', detail, {
    field: 'content.workstations',
    clause: 'B.4.3.1',
    remedy: 'Have the list corrected, or do this from a workstation that it admits.',
  });
}
