import type { DecisionResult } from '@nross/contracts';
import { removesUser, type Ending } from '@nross/policy';
import { overtake, waitFor } from '../procedure/running';
import { authority, identity, profiles } from '../procedure/services';

/** Access ends first, so that no moment shows a revoked certificate that still logs in. */
export async function endCertificate(
  serial: string,
  ground: Ending,
): Promise<{ gone?: boolean | undefined }> {
  await identity.withdrawAdmission({ serial });
  return authority.revokeCertificate({ serial, ground });
}

export async function removeUser(userId: string, ground: Ending): Promise<void> {
  await identity.removeUser({ userId, ground });
  await profiles.removeProfile({ userId });
}

interface Holder {
  participantId: string;
  userId: string;
  name: string;
  /** The certificate that the user had when the request was made. */
  certificateSerial?: string | null;
}

/** The System Administrator revokes these users' certificates, in one decision. */
export async function revoke(holders: Holder[], ground: Ending): Promise<DecisionResult> {
  const { result } = await waitFor('revoke', {
    async effect() {
      const changed = await Promise.all(holders.map((holder) => revokeFrom(holder, ground)));
      return removesUser(ground) || changed.includes(true) ? {} : { gone: true };
    },
  });
  return result;
}

/** Also removes a user who is leaving, and stops the requests that the revocation overtakes. Says whether there was a live certificate. */
async function revokeFrom(
  { participantId, userId, name, certificateSerial }: Holder,
  ground: Ending,
): Promise<boolean> {
  if (removesUser(ground)) await removeUser(userId, ground);
  // An expiry concerns that one certificate. Every other ground concerns whichever is live now.
  const serial = ground === 'expired' ? certificateSerial : await identity.findLatestCertificate({ userId });
  const revoked = serial ? !(await endCertificate(serial, ground)).gone : false;
  await overtake({
    participantId,
    by: { userId, ground },
    reason: `The certificate of ${name} was revoked (${ground}).`,
  });
  return revoked;
}
