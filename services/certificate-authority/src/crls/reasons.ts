import type { CrlReason } from '@nross/pki';
import type { Ending } from '@nross/policy';

/** Never `certificateHold`: a certificate is issued or revoked, but not suspended (B.4.5.3). */
export const reasons: Record<Ending, CrlReason> = {
  resigned: 'affiliationChanged',
  transferred: 'affiliationChanged',
  compromised: 'keyCompromise',
  shared: 'keyCompromise',
  lost: 'keyCompromise',
  terminated: 'privilegeWithdrawn',
  expired: 'cessationOfOperation',
  damaged: 'cessationOfOperation',
  uncollected: 'cessationOfOperation',
  'both-locked': 'superseded',
  renewed: 'superseded',
};
