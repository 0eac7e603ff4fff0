import type { RequestFacts } from '@nross/contracts';
import type { ParticipantStatus } from '@nross/policy';
import { overtake } from '../procedure/running';
import { identity, profiles, requests } from '../procedure/services';
import { onceEndorsed } from '../steps/review';
import { revoke } from '../steps/revoke';

/** A.1.3, B.4.3.1, C.2. The identity service may refuse, so the profiles change after it. */
export const participantDetails = onceEndorsed(
  'participant-details',
  async ({ participantId, content: { kind, ...changes } }) => {
    const groupCode = changes.investorType;
    const letter = groupCode && (await profiles.readLetter({ groupCode }));
    await identity.changeDetails({ participantId, changes, letter });
    if (groupCode) await profiles.changeGroup({ participantId, groupCode });
  },
);

/** A.3. The period is checked on every call, so it needs no timer to end. */
export const continuityAccess = onceEndorsed(
  'continuity-access',
  ({ participantId, content: { from, until, allParticipants } }) =>
    identity.grantContinuity({ participantId, from, until, allParticipants }),
);

/** C.3.1 */
export const participantSuspension = onceEndorsed('participant-suspension', (request) =>
  changeStatus(request, 'suspended'),
);

/** C.3 */
export const participantReinstatement = onceEndorsed('participant-reinstatement', (request) =>
  changeStatus(request, 'active'),
);

/** C.3.2, B.4.5.2.2 */
export const participantTermination = onceEndorsed('participant-termination', async (request) => {
  const { id: requestId, participantId } = request;
  await changeStatus(request, 'terminated');
  await profiles.leaveGroup({ participantId });
  const users = await identity.noteEnrolled({ participantId });
  await requests.writeMemo({ requestId, users });
  const holders = users.map((user) => ({ ...user, participantId }));
  await revoke(holders, 'terminated');
});

async function changeStatus({ participantId }: RequestFacts, status: ParticipantStatus): Promise<void> {
  await identity.changeParticipantStatus({ participantId, status });
  await overtake({ participantId, by: { status }, reason: `The participant is now ${status}.` });
}
