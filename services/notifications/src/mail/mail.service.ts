import { Inject, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { MailSettings } from '@nross/contracts';
import { Context, Every, Store } from '@nross/platform';
import { createTransport, type Transporter } from 'nodemailer';
import { In, Repository } from 'typeorm';
import { Notification } from '../inbox/notification.entity';
import { icalendarOf } from './icalendar';

export const mailSettingsToken = Symbol('mail settings');

/** A steady trickle of notifications must not hold a person's mail back for ever. */
const mostQuietPeriods = 10;

/** Indented, so that what a person typed into a reason cannot pass for a notification of its own. */
const entryOf = ({ text }: Notification) => `- ${text.replace(/\r\n|[\r\n\u2028\u2029]/g, '\n  ')}`;

/** Sends what is waiting. Mail that cannot be sent stays in the table, and holds nothing else up. */
@Injectable()
export class MailService {
  private readonly smtp: Transporter;

  constructor(
    @InjectRepository(Notification) private readonly notifications: Repository<Notification>,
    private readonly store: Store,
    private readonly context: Context,
    @Inject(mailSettingsToken) private readonly settings: MailSettings,
  ) {
    this.smtp = createTransport({
      url: settings.url,
      connectionTimeout: 5000,
      greetingTimeout: 5000,
      socketTimeout: 15_000,
    });
  }

  @Every(2)
  async sendWaiting(): Promise<void> {
    const { quietSeconds } = this.settings;
    const due = await this.notifications
      .createQueryBuilder('n')
      .select('n.userId', 'userId')
      .where(`n.mail = 'waiting'`)
      .groupBy('n.userId')
      .having('bool_or(n.urgent)')
      .orHaving('max(n.queued_at) <= now() - make_interval(secs => :quietSeconds)', { quietSeconds })
      .orHaving('min(n.queued_at) <= now() - make_interval(secs => :mostSeconds)', {
        mostSeconds: quietSeconds * mostQuietPeriods,
      })
      .getRawMany<{ userId: string }>();
    for (const { userId } of due) await this.sendTo(userId);
  }

  private sendTo(userId: string): Promise<void> {
    return this.store.transaction({}, async ({ db }) => {
      // Keeps other replicas off this person's mail, without locking the rows that their inbox updates.
      await db.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 1))', [userId]);
      const batch = await db.find(Notification, { where: { userId, mail: 'waiting' }, order: { at: 'ASC' } });
      const mail = batch.length > 0 && (await this.send(batch));
      if (mail) await db.update(Notification, { id: In(batch.map(({ id }) => id)) }, { mail });
    });
  }

  /** An outage is thrown. A refusal of this one message is not, so that other people still get theirs. */
  private async send(batch: Notification[]): Promise<Notification['mail']> {
    const to = batch.at(-1)?.email;
    const what = batch.length === 1 ? '1 notification' : `${batch.length} notifications`;
    const content = icalendarOf(batch, this.settings.from);
    // Whoever waits for a token may have none to log in with.
    const advice = batch.every(({ calendarEntry }) => calendarEntry)
      ? 'A Participant Admin books or moves a pickup in NRoSS Access. If yours cannot log in, ask BTr’s System Administrator.'
      : 'Log in to NRoSS Access with your e-token to act on this.';
    try {
      await this.smtp.sendMail({
        from: { name: 'NRoSS Access', address: this.settings.from },
        to,
        subject: `${batch.some(({ urgent }) => urgent) ? 'Urgent: ' : ''}${what} from NRoSS Access`,
        text: `${batch.map(entryOf).join('\n\n')}\n\n${advice}\n`,
        ...(content && { icalEvent: { method: 'PUBLISH', filename: 'pickup.ics', content } }),
        headers: { 'Auto-Submitted': 'auto-generated' },
      });
      return 'sent';
    } catch (err) {
      const { command, responseCode } = err as { command?: string; responseCode?: number };
      if (!responseCode || (command !== 'RCPT TO' && command !== 'DATA')) throw err;
      this.context.log.warn({ err, to }, 'The mail server did not take a message');
      return responseCode >= 500 ? 'refused' : 'waiting';
    }
  }
}
