import { messages, type WatchedCertificate } from '@nross/contracts';
import { millisecondsInDay } from '@nross/policy';
import { condition, defineSignal, setHandler } from '@temporalio/workflow';
import { requests } from './services';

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
      cause: { requestId: null, actor: null },
    });
  }
  if (await stillLiveAt(Date.parse(notAfter))) await requests.openExpiryRevocation({ serial });
}
