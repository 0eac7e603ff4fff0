import { profiles } from '../services';
import { onceEndorsed } from '../steps/review';

/** C.5 */
export function profileAmendment(requestId: string): Promise<void> {
  return onceEndorsed('profile-amendment', requestId, ({ content: { userId, add, remove } }, { cause }) =>
    profiles.amendProfile({ userId, add, remove, cause }),
  );
}

/** C.1.1: an Approving Officer approves it, and the System Administrator creates it. */
export function groupProfile(requestId: string): Promise<void> {
  return onceEndorsed('group-profile', requestId, ({ content: { kind, ...group } }, desk) =>
    desk.waitFor('create-group', { effect: (_, cause) => profiles.saveGroup({ group, cause }) }),
  );
}
