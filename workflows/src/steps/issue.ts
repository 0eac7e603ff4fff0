import type { Decided, Decision } from '@nross/contracts';
import type { RequestKind } from '@nross/policy';
import type { WaitOptions } from '../procedure/procedure';
import { Ended } from '../procedure/refusals';
import { undoUnlessCompleted, waitFor } from '../procedure/running';
import { authority, identity } from '../procedure/services';
import type { Share } from '../procedure/shares';
import { endCertificate } from './revoke';

export async function createApplicationPassword({ userId }: Share): Promise<void> {
  await waitFor('application-password', {
    async effect({ details: { passwordId } }) {
      await identity.activatePassword({ userId, passwordId });
      return { passwordId };
    },
  });
}

/** B.4.6.1.2: the certificate is issued, and then its token is picked up by appointment. */
export function issueForPickup(share: Share, kind: RequestKind): Promise<void> {
  return revokedUnlessHandedOver(share, async () => {
    const issued = await waitFor('issue', issuing(share, kind, null));
    await waitFor('book-pickup', { issuedAt: issued.at });
    await atAppointment('hand-over', handingOver(share, issued));
  });
}

/** B.4.5.1.3.4, B.4.5.1.4.6: the user brings the token, so the appointment comes first, and serves both steps. */
export function issueAtCounter(share: Share, kind: RequestKind, renews: string | null): Promise<void> {
  return revokedUnlessHandedOver(share, async () => {
    await waitFor('book-pickup');
    const issued = await atAppointment('issue', issuing(share, kind, renews));
    await atAppointment('hand-over', handingOver(share, issued));
  });
}

const issuing = ({ userId }: Share, kind: RequestKind, renews: string | null) => ({
  async effect({ details }: Decision<'issue'>) {
    const holder = await identity.confirmHolder({ userId, kind });
    const issued = await authority.issueCertificate({ ...details, holder, renews });
    await identity.recordCertificate({ userId, issued });
    return { issued };
  },
});

const handingOver = ({ userId }: Share, { result, at }: Decided) => ({
  issuedAt: at,
  async effect({ details: { representative } }: Decision<'hand-over'>) {
    const serial = String(result.issued?.serial);
    const { name: collectedBy } = await identity.confirmCollector({ userId, representative });
    await authority.handOverToken({ serial, collectedBy });
    await identity.admitCertificate({ serial });
    return { collectedBy };
  },
});

/** An appointment can be moved, and one that is missed or called off is booked again. */
async function atAppointment<S extends 'issue' | 'hand-over'>(
  step: S,
  options: WaitOptions<S>,
): Promise<Decided> {
  for (;;) {
    const decided = await waitFor(step, { ...options, appointment: true }).catch((error: unknown) => {
      if (error instanceof Ended && error.closing.rebooks) return null;
      throw error;
    });
    if (decided?.action === step) return decided;
    if (!decided || decided.action === 'no-show')
      await waitFor('book-pickup', { issuedAt: options.issuedAt });
  }
}

function revokedUnlessHandedOver({ requestId, userId }: Share, steps: () => Promise<void>): Promise<void> {
  return undoUnlessCompleted(steps, async () => {
    const serial = await authority.findIssued({ requestId, userId });
    if (serial) await endCertificate(serial, 'uncollected');
  });
}
