import type { Cause } from '@nross/contracts';
import { removesUser, type Ending } from '@nross/policy';
import type { Desk } from '../desk';
import { authority, identity, profiles } from '../services';

/** The door shuts first, so that no moment shows a revoked certificate that still logs in. */
export async function endCertificate(serial: string, ground: Ending, cause: Cause): Promise<void> {
  await identity.withdrawAdmission({ serial, cause });
  await authority.revokeCertificate({ serial, ground, cause });
}

export async function removeUser(userId: string, ground: Ending, cause: Cause): Promise<void> {
  await identity.removeUser({ userId, ground, cause });
  await profiles.removeProfile({ userId, cause });
}

export interface Revocation {
  participantId: string;
  userId: string;
  name: string;
  ground: Ending;
  /** The certificate that the user had when the request was made. */
  certificateSerial?: string | null;
}

/** Revokes a user's certificate, removes the user if they are leaving, and stops the requests that this overtakes. */
export async function revokeUser(desk: Desk, revocation: Revocation, cause: Cause): Promise<undefined> {
  const { participantId, userId, name, ground } = revocation;
  if (removesUser(ground)) await removeUser(userId, ground, cause);
  // An expiry concerns that one certificate. Every other ground concerns whichever is live now.
  const serial =
    ground === 'expired' ? revocation.certificateSerial : await identity.findLatestCertificate({ userId });
  if (serial) await endCertificate(serial, ground, cause);
  const reason = `The certificate of ${name} was revoked (${ground}).`;
  await desk.overtake({ participantId, by: { userId, ground }, reason, cause });
}

export async function waitForRevocation(desk: Desk, revocation: Revocation): Promise<void> {
  await desk.waitFor('revoke', { effect: (_, cause) => revokeUser(desk, revocation, cause) });
}
