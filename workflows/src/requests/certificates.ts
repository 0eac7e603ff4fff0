import type { Ending } from '@nross/policy';
import { Ended } from '../procedure/refusals';
import { overtake } from '../procedure/running';
import { identity } from '../procedure/services';
import { forEachUser, forOneUser } from '../procedure/shares';
import { issueAtCounter, issueForPickup } from '../steps/issue';
import { onceEndorsed } from '../steps/review';
import { revoke } from '../steps/revoke';

/** B.4.5.1.3 */
export const certificateRenewal = onceEndorsed('certificate-renewal', (request) =>
  forEachUser(request, renewCertificate),
);

export const renewCertificate = forOneUser('renewCertificate', async (share) => {
  const { participantId, userId, name } = share;
  await issueAtCounter(share, 'certificate-renewal', share.certificateSerial);
  await overtake({
    participantId,
    by: { userId, ground: 'renewed' },
    reason: `The certificate of ${name} was renewed.`,
  });
});

/** B.4.6.2 */
export const tokenReplacement = onceEndorsed('token-replacement', (request) => {
  const { kind, ground } = request.content;
  return forEachUser(request, replaceCertificate, { kind, ground });
});

/** B.4.5.1.4.2 */
export const certificateReissue = onceEndorsed('certificate-reissue', (request) => {
  const { kind, ground } = request.content;
  const { appointmentFirst } = request;
  return forEachUser(request, replaceCertificate, {
    kind,
    ground: ground === 'revoked' ? null : ground,
    appointmentFirst,
  });
});

interface Replacement {
  kind: 'token-replacement' | 'certificate-reissue';
  /** Null if the old certificate was revoked earlier. */
  ground: Ending | null;
  /** Stored with the request, so that a workflow that is started again keeps the order of its recorded steps. */
  appointmentFirst?: boolean | undefined;
}

/** Revoking a lost or damaged token's certificate takes the token out of use, so the new one goes on another. */
export const replaceCertificate = forOneUser<Replacement>('replaceCertificate', async (share) => {
  const { userId, kind, ground, appointmentFirst } = share;
  if (ground && (await identity.noteLiveCertificate({ userId })).live) await revoke([share], ground);
  await (appointmentFirst ? issueAtCounter(share, kind, null) : issueForPickup(share, kind));
});

/** B.4.5.2 */
export const certificateRevocation = onceEndorsed('certificate-revocation', (request) =>
  forEachUser(request, revokeCertificate, { ground: request.content.ground }),
);

export const revokeCertificate = forOneUser<{ ground: Ending }>('revokeCertificate', async (share) => {
  if ((await revoke([share], share.ground)).gone)
    throw new Ended({
      outcome: 'overtaken',
      reason: `${share.name} had no live certificate left to revoke.`,
    });
});
