import type { Dossier } from '@nross/contracts';
import type { Ending } from '@nross/policy';
import type { Desk } from '../desk';
import { identity } from '../services';
import { issueAndHandOver } from '../steps/issue';
import { forEachUser, forUser, onceEndorsed, type Part } from '../steps/review';
import { waitForRevocation } from '../steps/revoke';

/** B.4.5.1.3 */
export function certificateRenewal(requestId: string): Promise<void> {
  return onceEndorsed('certificate-renewal', requestId, (request, desk) =>
    forEachUser(
      request,
      desk,
      renewCertificate,
      request.subjects.map(() => ({})),
    ),
  );
}

export function renewCertificate(part: Part): Promise<void> {
  const { participantId, userId, name, certificateSerial } = part;
  return forUser(part, async (desk) => {
    await issueAndHandOver(desk, userId, 'certificate-renewal', certificateSerial);
    const reason = `The certificate of ${name} was renewed.`;
    await desk.overtake({ participantId, by: { userId, ground: 'renewed' }, reason, cause: desk.cause });
  });
}

/** B.4.6.2 */
export function tokenReplacement(requestId: string): Promise<void> {
  return onceEndorsed('token-replacement', requestId, replaceCertificates);
}

/** B.4.5.1.4.2 */
export function certificateReissue(requestId: string): Promise<void> {
  return onceEndorsed('certificate-reissue', requestId, replaceCertificates);
}

function replaceCertificates(
  request: Dossier<'token-replacement' | 'certificate-reissue'>,
  desk: Desk,
): Promise<void> {
  const { kind, ground } = request.content;
  return forEachUser(request, desk, replaceCertificate, [
    { kind, ground: ground === 'revoked' ? null : ground },
  ]);
}

/** Revoking a lost or damaged token's certificate takes the token out of use, so the new one goes on another. */
export function replaceCertificate(
  part: Part<{ kind: 'token-replacement' | 'certificate-reissue'; ground: Ending | null }>,
): Promise<void> {
  const { userId, kind, ground, cause } = part;
  return forUser(part, async (desk) => {
    if (ground && (await identity.noteLiveCertificate({ userId, cause })).live)
      await waitForRevocation(desk, { ...part, ground });
    await issueAndHandOver(desk, userId, kind);
  });
}

/** B.4.5.2 */
export function certificateRevocation(requestId: string): Promise<void> {
  return onceEndorsed('certificate-revocation', requestId, (request, desk) =>
    forEachUser(
      request,
      desk,
      revokeCertificate,
      request.subjects.map(() => ({ ground: request.content.ground })),
    ),
  );
}

export function revokeCertificate(part: Part<{ ground: Ending }>): Promise<void> {
  return forUser(part, (desk) => waitForRevocation(desk, part));
}
