import type { Dossier } from '@nross/contracts';
import type { ParticipantStatus } from '@nross/policy';
import type { Desk } from '../desk';
import { identity, profiles, requests } from '../services';
import { onceEndorsed } from '../steps/review';
import { revokeUser } from '../steps/revoke';

/** A.1.3, B.4.3.1 */
export function participantDetails(requestId: string): Promise<void> {
  return onceEndorsed(
    'participant-details',
    requestId,
    ({ participantId, content: { kind, ...changes } }, { cause }) =>
      identity.changeDetails({ participantId, changes, cause }),
  );
}

/** A.3. The period is checked on every call, so it needs no timer to end. */
export function continuityAccess(requestId: string): Promise<void> {
  return onceEndorsed(
    'continuity-access',
    requestId,
    ({ participantId, content: { from, until } }, { cause }) =>
      identity.grantContinuity({ participantId, from, until, cause }),
  );
}

/** C.3.1 */
export function participantSuspension(requestId: string): Promise<void> {
  return onceEndorsed('participant-suspension', requestId, (request, desk) =>
    changeStatus(request, desk, 'suspended'),
  );
}

export function participantReinstatement(requestId: string): Promise<void> {
  return onceEndorsed('participant-reinstatement', requestId, (request, desk) =>
    changeStatus(request, desk, 'active'),
  );
}

/** C.3.2, B.4.5.2.2 */
export function participantTermination(requestId: string): Promise<void> {
  return onceEndorsed('participant-termination', requestId, async (request, desk) => {
    const { participantId } = request;
    await changeStatus(request, desk, 'terminated');
    await profiles.leaveGroup({ participantId, cause: desk.cause });
    const users = await identity.noteEnrolled({ participantId, cause: desk.cause });
    await requests.writeMemo({ requestId, users, cause: desk.cause });
    await desk.waitFor('revoke', {
      async effect(_, cause) {
        await Promise.all(
          users.map((user) => revokeUser(desk, { ...user, participantId, ground: 'terminated' }, cause)),
        );
        return {};
      },
    });
  });
}

async function changeStatus(
  { participantId }: Dossier,
  desk: Desk,
  status: ParticipantStatus,
): Promise<void> {
  const { cause } = desk;
  await identity.changeParticipantStatus({ participantId, status, cause });
  await desk.overtake({ participantId, by: { status }, reason: `The participant is now ${status}.`, cause });
}
