import type { Dossier, NewUser } from '@nross/contracts';
import type { Desk } from '../desk';
import { identity, profiles, requests } from '../services';
import { createApplicationPassword, issueAndHandOver } from '../steps/issue';
import { forEachUser, forUser, onceEndorsed, type Part } from '../steps/review';
import { removeUser } from '../steps/revoke';

/** B.4.5.1.2 */
export function participantOnboarding(requestId: string): Promise<void> {
  return onceEndorsed('participant-onboarding', requestId, async (request, desk) => {
    const [{ participantId }, { participant }, { cause }] = [request, request.content, desk];
    const { letter } = await profiles.joinGroup({
      participantId,
      groupCode: participant.investorType,
      cause,
    });
    await identity.createParticipant({ participantId, participant, letter, cause });
    await enrolUsers(request, desk);
  });
}

/** B.4.6.1 */
export function userEnrolment(requestId: string): Promise<void> {
  return onceEndorsed('user-enrolment', requestId, enrolUsers);
}

async function enrolUsers(
  request: Dossier<'participant-onboarding' | 'user-enrolment'>,
  desk: Desk,
): Promise<void> {
  const [{ participantId }, { users }] = [request, request.content];
  const reserved =
    users.length > 1 &&
    (await identity.reserveOrders({ participantId, count: users.length, cause: desk.cause }));
  const parts = users.map((user, index) => ({
    user,
    order: reserved ? reserved.first + index : undefined,
    initials: request.initials.find(({ email }) => email === user.email)?.initials,
  }));
  return forEachUser(request, desk, enrolUser, parts);
}

export function enrolUser(
  part: Part<{ user: NewUser; initials: string | undefined; order: number | undefined }>,
): Promise<void> {
  const { requestId, participantId, userId, user, initials, order, cause } = part;
  return forUser(part, async (desk) => {
    const { username } = await identity.createUser({ participantId, userId, user, initials, order, cause });
    try {
      await requests.recordUsername({ requestId, userId, username, cause });
      await profiles.createProfile({ participantId, userId, username, functions: user.functions, cause });
      await createApplicationPassword(desk, userId);
      await issueAndHandOver(desk, userId, 'user-enrolment');
    } catch (error) {
      const [ground, undoing] = ['uncollected', { requestId, actor: null }] as const;
      await removeUser(userId, ground, undoing);
      const reason = `The enrolment of ${part.name} was not completed.`;
      await desk.overtake({ participantId, by: { userId, ground }, reason, cause: undoing });
      throw error;
    }
  });
}

/** B.3.2.2.1 */
export function passwordReset(requestId: string): Promise<void> {
  return onceEndorsed('password-reset', requestId, (request, desk) =>
    forEachUser(request, desk, resetPassword, [{}]),
  );
}

export function resetPassword(part: Part): Promise<void> {
  return forUser(part, (desk) => createApplicationPassword(desk, part.userId));
}
