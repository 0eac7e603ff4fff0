import type { Cause, Decision, DecisionResult } from '@nross/contracts';
import type { RequestKind } from '@nross/policy';
import type { Desk, WaitOptions } from '../desk';
import { authority, identity } from '../services';
import { endCertificate } from './revoke';

export async function createApplicationPassword(desk: Desk, userId: string): Promise<void> {
  await desk.waitFor('application-password', {
    async effect({ details: { passwordId } }, cause) {
      await identity.activatePassword({ userId, passwordId, cause });
      return { passwordId };
    },
  });
}

/**
 * Issues a certificate and hands its token over. If the request ends in between, the certificate is revoked.
 * For a renewal the user brings the token, so the appointment comes first (B.4.5.1.3.4).
 */
export async function issueAndHandOver(
  desk: Desk,
  userId: string,
  kind: RequestKind,
  renews: string | null = null,
): Promise<void> {
  const issue = async ({ details }: Decision<'issue'>, cause: Cause): Promise<DecisionResult> => {
    const holder = await identity.confirmHolder({ userId, kind });
    const issued = await authority.issueCertificate({ ...details, holder, renews, cause });
    await identity.recordCertificate({ userId, issued, cause });

    return { issued };
  };

  const handOver =
    (serial: string) =>
    async ({ details: { representative } }: Decision<'hand-over'>, cause: Cause): Promise<DecisionResult> => {
      const { name: collectedBy } = await identity.confirmCollector({ userId, representative });
      await authority.handOverToken({ serial, collectedBy, cause });
      await identity.admitCertificate({ serial, cause });
      return { collectedBy };
    };

  try {
    const { result, at: issuedAt } = await (renews
      ? byAppointment(desk, 'issue', { effect: issue })
      : desk.waitFor('issue', { effect: issue }));
    const effect = handOver(String(result.issued?.serial));
    await byAppointment(desk, 'hand-over', { effect, issuedAt }, renews !== null);
  } catch (error) {
    const serial = await authority.findIssued({ requestId: desk.requestId, userId });
    if (serial) await endCertificate(serial, 'uncollected', { ...desk.cause, actor: null });
    throw error;
  }
}

/** B.4.6.1.2. An appointment can be moved, and one that is missed is booked again. */
async function byAppointment<S extends 'issue' | 'hand-over'>(
  desk: Desk,
  step: S,
  options: WaitOptions<S>,
  booked = false,
) {
  for (;;) {
    if (!booked) await desk.waitFor('book-pickup', { issuedAt: options.issuedAt });
    const decided = await desk.waitFor(step, { ...options, appointment: true });
    if (decided.action === step) return decided;
    booked = decided.action !== 'no-show';
  }
}
