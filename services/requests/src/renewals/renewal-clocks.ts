import { Injectable } from '@nestjs/common';
import { activities, lookups, messages, type Input, type ReceivedEvent } from '@nross/contracts';
import {
  Consumes,
  Context,
  Every,
  Handles,
  Peers,
  Store,
  Transaction,
  WorkflowClient,
} from '@nross/platform';
import { daysLeft, found, fullName, Refusal, renewalNotices } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Calendars } from '../calendars';
import { Examiner } from '../examination/examiner';
import { Filing } from '../requests/filing';
import { LiveCertificate } from './live-certificate.entity';

const workflowIdOf = (serial: string) => `certificate/${serial}`;
const inDays = (days: number) => (days === 0 ? 'today' : `in ${days} ${days === 1 ? 'day' : 'days'}`);

/** Gives every certificate a durable timer, and does what the timer asks. */
@Injectable()
export class RenewalClocks {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
    private readonly workflows: WorkflowClient,
    private readonly calendars: Calendars,
    private readonly examiner: Examiner,
    private readonly filing: Filing,
  ) {}

  @Consumes('certificate.issued', 'certificate.revoked', 'participant.changed', 'user.changed')
  async follow(events: ReceivedEvent[], tx: Transaction): Promise<void> {
    for (const event of events) {
      if (event.name === 'certificate.issued' || event.name === 'certificate.revoked')
        await this.followCertificate(event, tx);
      else await this.followNames(event, tx);
    }
  }

  private async followCertificate(
    event: ReceivedEvent<'certificate.issued' | 'certificate.revoked'>,
    { db }: Transaction,
  ): Promise<void> {
    if (event.name === 'certificate.revoked') {
      const { affected } = await db.update(
        LiveCertificate,
        { serial: event.details.serial, revoked: false },
        { revoked: true },
      );
      await (affected
        ? db.query('UPDATE holdings SET count = count - 1 WHERE participant_id = $1', [event.participantId])
        : db.query('INSERT INTO early_revocations VALUES ($1) ON CONFLICT DO NOTHING', [
            event.details.serial,
          ]));
      return;
    }
    const { serial, username, holderName, participantName, notAfter } = event.details;
    if ((await db.query<unknown[]>('SELECT FROM early_revocations WHERE serial = $1', [serial])).length > 0)
      return;
    const [userId, participantId] = [found(event.userId, 'user'), found(event.participantId, 'participant')];
    await db.insert(LiveCertificate, {
      serial,
      userId,
      username,
      holderName,
      participantId,
      participantName,
      notAfter: new Date(notAfter),
    });
    await db.query(
      'INSERT INTO holdings AS h VALUES ($1, $2, 1) ON CONFLICT (participant_id) DO UPDATE SET count = h.count + 1',
      [participantId, participantName],
    );
  }

  private async followNames({ participantId, userId }: ReceivedEvent, { db }: Transaction): Promise<void> {
    if (userId) {
      const user = (await this.peers.ask(lookups.findUser, { userId }))?.user;
      if (user) await db.update(LiveCertificate, { userId }, { holderName: fullName(user) });
    } else if (participantId) {
      const participant = await this.peers.ask(lookups.findParticipant, { participantId });
      if (!participant) return;
      await db.update(LiveCertificate, { participantId }, { participantName: participant.name });
      await db.query('UPDATE holdings SET participant_name = $2 WHERE participant_id = $1', [
        participantId,
        participant.name,
      ]);
    }
  }

  /** Apart from the consumer, so that events keep flowing while Temporal is down. */
  @Every(2)
  async startAndStopTimers(): Promise<void> {
    const { db } = this.store;
    for (const { serial, notAfter, revoked } of await db.find(LiveCertificate, {
      where: [{ watched: false }, { revoked: true }],
      take: 1000,
    })) {
      if (revoked) {
        await this.workflows.signal(workflowIdOf(serial), messages.ended, serial);
        await db.delete(LiveCertificate, serial);
      } else {
        await this.workflows.start('certificateLife', workflowIdOf(serial), {
          serial,
          notAfter: notAfter.toISOString(),
        });
        await db.update(LiveCertificate, serial, { watched: true });
      }
    }
  }

  @Handles(activities.planRenewal)
  plan({ notAfter }: Input<typeof activities.planRenewal>) {
    const notices = renewalNotices(new Date(notAfter), this.calendars.usual, this.context.policy);
    return { notices: notices.map((notice) => ({ ...notice, at: notice.at.getTime() })) };
  }

  @Handles(activities.announceRenewal)
  async announce(
    { serial, opensWindow, reminds }: Input<typeof activities.announceRenewal>,
    tx: Transaction,
  ) {
    const certificate = await tx.db.findOneBy(LiveCertificate, { serial, revoked: false });
    if (!certificate || certificate.notAfter <= tx.now) return;
    const { userId, participantId, holderName, username, notAfter } = certificate;
    const calendar = this.calendars.usual;
    // Counted now, since an outage may have made the notice late.
    const left = daysLeft(notAfter, tx.now, calendar);
    const early = left - this.context.policy.renewalDays;
    const event = {
      summary:
        `The certificate of ${holderName} (${username}) expires ${inDays(left)}, on ${calendar.describe(notAfter)}. ` +
        `It can be renewed ${early > 0 ? inDays(early) : 'now'}.`,
      clause: 'B.4.5.1.3.1',
      userId,
      participantId,
      details: { serial, notAfter: notAfter.toISOString(), daysLeft: left, reminds },
    };
    if (opensWindow) await tx.publish('renewal.window-opened', event);
    if (reminds) await tx.publish('renewal.reminder', event);
  }

  /** B.4.5.2.3.4 */
  @Handles(activities.openExpiryRevocation)
  async openExpiryRevocation({ serial }: Input<typeof activities.openExpiryRevocation>) {
    const certificate = await this.store.db.findOneBy(LiveCertificate, { serial, revoked: false });
    if (!certificate) return;
    if (this.context.now() < certificate.notAfter)
      throw new Refusal('unavailable', 'By this service’s clock, the certificate has yet to expire.');

    const { participantId, userId } = certificate;
    const content = {
      kind: 'certificate-revocation' as const,
      userIds: [userId],
      ground: 'expired' as const,
    };
    const draft = { participantId, channel: 'clock' as const, form: { content, attachmentIds: [] } };
    const receipt = { key: `expiry/${serial}`, digest: serial };
    const findings = await this.examiner.examine(draft, null);
    const id = await this.store.transaction({}, (tx) =>
      this.filing.open({ ...draft, id: randomUUID(), findings, receipt }, tx),
    );
    await this.filing.start({ id, kind: content.kind });
  }
}
