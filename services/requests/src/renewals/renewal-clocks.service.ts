import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, messages, type Input } from '@nross/contracts';
import { Context, Every, Handles, Store, WorkflowClient, type Transaction } from '@nross/platform';
import { daysLeft, Refusal, renewalNotices } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Repository } from 'typeorm';
import { ExaminationService } from '../examination/examination.service';
import { FilingService } from '../filing/filing.service';
import { WorkflowsService } from '../workflows/workflows.service';
import { LiveCertificate } from './live-certificate.entity';

const workflowIdOf = (serial: string) => `certificate/${serial}`;
const inDays = (days: number) => (days === 0 ? 'today' : `in ${days} ${days === 1 ? 'day' : 'days'}`);

/** Gives every certificate a durable timer, and does what the timer asks. */
@Injectable()
export class RenewalClocksService {
  constructor(
    @InjectRepository(LiveCertificate) private readonly certificates: Repository<LiveCertificate>,
    private readonly examination: ExaminationService,
    private readonly filing: FilingService,
    private readonly workflows: WorkflowsService,
    private readonly client: WorkflowClient,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  /** Apart from the consumer, so that events keep flowing while Temporal is down. */
  @Every(2)
  async startAndStopTimers(): Promise<void> {
    for (const { serial, notAfter, revoked } of await this.certificates.find({
      where: [{ watched: false }, { revoked: true }],
      take: 1000,
    })) {
      if (revoked) {
        await this.client.signal(workflowIdOf(serial), messages.ended, serial);
        await this.certificates.delete(serial);
      } else {
        await this.client.start('certificateLife', workflowIdOf(serial), {
          serial,
          notAfter: notAfter.toISOString(),
        });
        await this.certificates.update(serial, { watched: true });
      }
    }
  }

  /** Has every timer started again, and returns how many there are. */
  async restartAll({ db }: Transaction): Promise<number> {
    return (await db.update(LiveCertificate, { revoked: false }, { watched: false })).affected ?? 0;
  }

  @Handles(activities.planRenewal)
  plan({ notAfter }: Input<typeof activities.planRenewal>) {
    const notices = renewalNotices(new Date(notAfter), this.context.calendar, this.context.policy);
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
    const calendar = this.context.calendar;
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
    const certificate = await this.certificates.findOneBy({ serial, revoked: false });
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
    const findings = await this.examination.examine(draft, null);
    const id = await this.store.transaction({}, (tx) =>
      this.filing.open({ ...draft, id: randomUUID(), findings, receipt }, tx),
    );
    await this.workflows.start({ id, kind: content.kind });
  }
}
