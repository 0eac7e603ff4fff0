import { Inject, Injectable } from '@nestjs/common';
import { api, lookups, type Input, type MailSettings, type ReceivedEvent } from '@nross/contracts';
import {
  Consumes,
  Context,
  Handles,
  iso,
  paged,
  Peers,
  Store,
  Transaction,
  type Caller,
} from '@nross/platform';
import { In, IsNull, Not } from 'typeorm';
import { audienceOf } from './audiences';
import { mailSettingsToken } from './mailer';
import { Notification } from './notification.entity';

@Injectable()
export class Inbox {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
    @Inject(mailSettingsToken) private readonly mail: MailSettings | null,
  ) {}

  @Consumes((event) => audienceOf(event) !== undefined)
  async deliver(events: ReceivedEvent[], { db }: Transaction): Promise<void> {
    const rows = (await Promise.all(events.map((event) => this.notificationsOf(event)))).flat();
    // A statement takes 65,535 values at most.
    while (rows.length > 0) await db.insert(Notification, rows.splice(0, 1000));
  }

  private async notificationsOf(event: ReceivedEvent) {
    const { roles = [], userIds = [], except = [], urgent = false } = audienceOf(event) ?? {};
    const { participantId, requestId, at, summary: text } = event;
    const recipients = await this.peers.ask(lookups.listRecipients, {
      participantId,
      roles,
      userIds: userIds.filter((id) => id !== null),
    });
    const mail: Notification['mail'] = this.mail ? 'waiting' : 'none';
    return recipients
      .filter(({ id }) => !except.includes(id))
      .map(({ id, email }) => ({ userId: id, email, at, text, requestId, urgent, mail }));
  }

  @Handles(api.listNotifications)
  async list(query: Input<typeof api.listNotifications>, { id: userId }: Caller) {
    const { db } = this.store;
    const readAt = query.status && (query.status === 'read' ? Not(IsNull()) : IsNull());
    const rows = db.createQueryBuilder(Notification, 'n').where({ userId, ...(readAt && { readAt }) });
    const { items, total } = await paged(rows, query, {
      sorts: { at: ['n.at'] },
      key: 'n.id',
      searched: ['n.text'],
    });
    return {
      items: items.map(({ id, at, text, requestId, readAt: read }) => ({
        id,
        text,
        requestId,
        at: at.toISOString(),
        readAt: iso(read),
      })),
      total,
      unread: await db.countBy(Notification, { userId, readAt: IsNull() }),
    };
  }

  @Handles(api.markNotificationsRead)
  async markRead({ ids }: Input<typeof api.markNotificationsRead>, { id: userId }: Caller) {
    await this.store.db.update(
      Notification,
      { userId, readAt: IsNull(), ...(ids && { id: In(ids) }) },
      { readAt: this.context.now() },
    );
  }
}
