import { messages, type WatchedCertificate } from '@nross/contracts';
import { millisecondsInDay } from '@nross/policy';
import { ActivityFailure, condition, defineSignal, setHandler } from '@temporalio/workflow';
import { requests } from './procedure/services';

const ended = defineSignal<[string | undefined]>(messages.ended);

/** Watches one certificate from issue to expiry (B.4.5.1.3, B.4.5.2.3.4), unless it is revoked first. */
export async function certificateLife({ serial, notAfter }: WatchedCertificate): Promise<void> {
  let revoked = false;
  setHandler(ended, (which) => void (revoked ||= which === serial));
  const stillLiveAt = async (time: number) =>
    !(await condition(() => revoked, Math.max(time - Date.now(), 1)));

  const { notices } = await requests.planRenewal({ notAfter });
  for (const { at, ...notice } of notices) {
    // A short-lived certificate starts inside its window: that is announced, but reminders that are past are not.
    const past = at < Date.now() - millisecondsInDay;
    if (past && !notice.opensWindow) continue;
    if (!(await stillLiveAt(at))) return;
    await requests.announceRenewal({
      serial,
      ...notice,
      reminds: notice.reminds && !past,
    });
  }

  for (let at = Date.parse(notAfter); await stillLiveAt(at); at = Date.now() + millisecondsInDay) {
    try {
      await requests.openExpiryRevocation({ serial });
      return;
    } catch (error) {
      // Refused: another request is in the way, such as a report of loss, and may yet end without a revocation.
      if (!(error instanceof ActivityFailure)) throw error;
    }
  }
}
