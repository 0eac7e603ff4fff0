import { Inject, Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input, type ReceivedEvent } from '@nross/contracts';
import { Consumes, Context, Handles, iso, paged, Peers, Transaction, type Caller } from '@nross/platform';
import { In, IsNull, Not, Repository } from 'typeorm';
import { audienceOf } from './audiences';
import { Notification, type CalendarEntry } from './notification.entity';

export const inboxOptionsToken = Symbol('inbox options');

export interface InboxOptions {
  /** Whether each notification is also queued for e-mail. */
  mailed: boolean;
}

@Injectable()
export class InboxService {
  constructor(
    @InjectRepository(Notification) private readonly notifications: Repository<Notification>,
    private readonly context: Context,
    private readonly peers: Peers,
    @Inject(inboxOptionsToken) private readonly options: InboxOptions,
  ) {}

  @Consumes((event) => audienceOf(event) !== undefined)
  async deliver(events: ReceivedEvent[], { db }: Transaction): Promise<void> {
    const rows = (await Promise.all(events.map((event) => this.notificationsOf(event)))).flat();
    // A statement takes 65,535 values at most.
    while (rows.length > 0) await db.insert(Notification, rows.splice(0, 1000));
  }

  private async notificationsOf(event: ReceivedEvent) {
    const {
      roles = [],
      userIds = [],
      except = [],
      urgent = false,
      evenIfRemoved,
      unlinked,
    } = audienceOf(event) ?? {};
    const { participantId, at, summary: text } = event;
    const [requestId, calendarEntry] = [unlinked ? null : event.requestId, calendarEntryOf(event)];
    const recipients = await this.peers.ask(lookups.listRecipients, {
      participantId,
      roles,
      evenIfRemoved,
      userIds: userIds.filter((id) => id !== null),
    });
    const mail: Notification['mail'] = this.options.mailed ? 'waiting' : 'none';
    return recipients
      .filter(({ id }) => !except.includes(id))
      .map(({ id, email }) => ({ userId: id, email, at, text, requestId, urgent, calendarEntry, mail }));
  }

  @Handles(api.listNotifications)
  async list(query: Input<typeof api.listNotifications>, { id: userId }: Caller) {
    const readAt = query.status && (query.status === 'read' ? Not(IsNull()) : IsNull());
    const rows = this.notifications.createQueryBuilder('n').where({ userId, ...(readAt && { readAt }) });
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
      unread: await this.notifications.countBy({ userId, readAt: IsNull() }),
    };
  }

  @Handles(api.markNotificationsRead)
  async markRead({ ids }: Input<typeof api.markNotificationsRead>, { id: userId }: Caller) {
    await this.notifications.update(
      { userId, readAt: IsNull(), ...(ids && { id: In(ids) }) },
      { readAt: this.context.now() },
    );
  }
}

function calendarEntryOf(event: ReceivedEvent): CalendarEntry | null {
  if (
    event.name !== 'request.pickup-booked' &&
    event.name !== 'request.pickup-missed' &&
    event.name !== 'request.pickup-cancelled'
  )
    return null;
  const { from, until, userName, revision } = event.details;
  return {
    ...{ uid: `${String(event.requestId)}.${String(event.userId)}`, revision, from, until },
    title: `E-token pickup at BTr: ${userName}`,
    cancelled: event.name !== 'request.pickup-booked',
  };
}
