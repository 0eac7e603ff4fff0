import type { Actor, NewUser, RequestFacts } from '@nross/contracts';
import { overtake, undoUnlessCompleted } from '../procedure/running';
import { identity, profiles, requests } from '../procedure/services';
import { forEachUser, forOneUser } from '../procedure/shares';
import { createApplicationPassword, issueForPickup } from '../steps/issue';
import { onceEndorsed } from '../steps/review';
import { removeUser } from '../steps/revoke';

/** B.4.5.1.2 */
export const participantOnboarding = onceEndorsed('participant-onboarding', async (request) => {
  const [{ participantId, evaluatedBy: madeBy }, { participant }] = [request, request.content];
  const { letter } = await profiles.joinGroup({ participantId, groupCode: participant.investorType, madeBy });
  await identity.createParticipant({ participantId, participant, letter, madeBy });
  await forEachUser(request, enrolUser, await numberNewUsers(request));
});

/** B.4.6.1 */
export const userEnrolment = onceEndorsed('user-enrolment', async (request) =>
  forEachUser(request, enrolUser, await numberNewUsers(request)),
);

interface Enrolment {
  user: NewUser;
  initials: string | undefined;
  order: number | undefined;
  madeBy: Actor | undefined;
}

export const enrolUser = forOneUser<Enrolment>('enrolUser', async (share) => {
  const { requestId, participantId, userId, name, user, initials, order, madeBy } = share;
  const { username } = await identity.createUser({ participantId, userId, user, initials, order, madeBy });
  await undoUnlessCompleted(
    async () => {
      await requests.recordUsername({ requestId, userId, username });
      await profiles.createProfile({ participantId, userId, username, functions: user.functions, madeBy });
      await createApplicationPassword(share);
      await issueForPickup(share, 'user-enrolment');
    },
    async (closing) => {
      if (closing?.userStays) return;
      const [ground, reason] = ['uncollected' as const, `The enrolment of ${name} was not completed.`];
      await removeUser(userId, ground);
      await overtake({ participantId, by: { userId, ground }, reason });
    },
  );
});

/** B.2.2: the users are numbered as the form lists them, and have the initials that the evaluator corrected. */
async function numberNewUsers({
  participantId,
  content: { users },
  initials,
  evaluatedBy,
}: RequestFacts<'participant-onboarding' | 'user-enrolment'>): Promise<Enrolment[]> {
  const reserved = users.length > 1 && (await identity.reserveOrders({ participantId, count: users.length }));
  return users.map((user, index) => ({
    user,
    madeBy: evaluatedBy,
    order: reserved ? reserved.first + index : undefined,
    initials: initials.find(({ email }) => email === user.email)?.initials,
  }));
}

/** B.3.2.2.1 */
export const passwordReset = onceEndorsed('password-reset', (request) => forEachUser(request, resetPassword));

export const resetPassword = forOneUser('resetPassword', createApplicationPassword);
