import { waitFor } from '../procedure/running';
import { profiles } from '../procedure/services';
import { onceEndorsed } from '../steps/review';

/** C.5 */
export const profileAmendment = onceEndorsed('profile-amendment', ({ content: { userId, add, remove } }) =>
  profiles.amendProfile({ userId, add, remove }),
);

/** C.1.1: an Approving Officer approves it, and the System Administrator creates it. */
export const groupProfile = onceEndorsed('group-profile', ({ content: { kind, ...group } }) =>
  waitFor('create-group', { effect: () => profiles.saveGroup({ group }) }),
);
