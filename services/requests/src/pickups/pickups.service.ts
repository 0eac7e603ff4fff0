import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups } from '@nross/contracts';
import { Context, Peers, type Transaction } from '@nross/platform';
import { found, Refusal, whatToBring } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { MoreThanOrEqual, Repository } from 'typeorm';
import { CalendarService } from '../calendar/calendar.service';
import type { ChangeRequest } from '../requests/request.entity';
import { TimelineService } from '../timeline/timeline.service';
import { lapseBefore } from './lapse';
import { periodOf, Pickup } from './pickup.entity';

/** The task at which a pickup is booked, kept or missed. */
interface PickupTask {
  requestId: string;
  userId: string | null;
  about: string;
  appointment: Date | null;
  expiresAt: Date | null;
}

/** B.4.6.1.2. The user and the Participant Admin hear of every change. */
@Injectable()
export class PickupsService {
  constructor(
    @InjectRepository(Pickup) private readonly pickups: Repository<Pickup>,
    private readonly context: Context,
    private readonly calendar: CalendarService,
    private readonly timeline: TimelineService,
    private readonly peers: Peers,
  ) {}

  offeredSlots() {
    return this.slots(this.context.now(), this.pickups);
  }

  /** Books a user's pickup, in place of any that they had. */
  async book(
    request: ChangeRequest,
    task: PickupTask,
    { slot, bringsToken }: Pick<Pickup, 'slot' | 'bringsToken'>,
    tx: Transaction,
  ): Promise<void> {
    const { calendar } = this.context;
    const refuse = (why: string) => new Refusal('slot-unavailable', why, { field: 'slot' });
    if (task.expiresAt && slot >= task.expiresAt) {
      throw refuse(`The token must be collected by ${calendar.describe(task.expiresAt)}.`);
    }
    const share = shareOf(task);
    const holder = await this.peers.ask(lookups.findUser, { userId: share.userId });
    await tx.takeTurn('pickups');
    const [earlier] = await this.end(share, 'cancelled', tx);

    const offer = (await this.slots(tx.now, tx.db.getRepository(Pickup))).find(
      (one) => one.slot.getTime() === slot.getTime(),
    );
    if (!offer) throw refuse('This is not one of the pickup times within business hours.');
    if (offer.free === 0) throw refuse('This time is fully booked.');
    const pickup = { id: randomUUID(), slot, bringsToken, ...share, userName: task.about };
    await tx.db.insert(Pickup, { ...pickup, status: 'booked' });

    const when = earlier ? `moved from ${calendar.describe(earlier.slot)} to` : 'booked for';
    const sentences = [
      `The pickup of ${task.about} is ${when} ${calendar.describe(slot)}, at the counter of BTr’s System Administrator.`,
      whatToBring(bringsToken),
      lapseBefore(slot, request, holder?.user, calendar) ?? [],
    ];
    await this.tell(request, 'request.pickup-booked', pickup, sentences.flat().join(' '), tx);
  }

  async keep(task: PickupTask, tx: Transaction): Promise<void> {
    await this.end(shareOf(task), 'kept', tx);
  }

  async miss(request: ChangeRequest, task: PickupTask, tx: Transaction): Promise<void> {
    if (task.appointment && task.appointment > tx.now) {
      throw new Refusal('wrong-step', 'The pickup time has not come yet.', {
        clause: 'B.4.6.1.2',
        remedy: 'Move the pickup instead.',
      });
    }
    for (const pickup of await this.end(shareOf(task), 'missed', tx)) {
      const summary = `${this.describe(pickup)} was missed. Another time must be booked.`;
      await this.tell(request, 'request.pickup-missed', pickup, summary, tx);
    }
  }

  async bookedFor(requestId: string, userId: string, { db }: Transaction): Promise<Date | null> {
    return (await db.findOneBy(Pickup, { requestId, userId, status: 'booked' }))?.slot ?? null;
  }

  /** Cancels the booking of one user, or those of the whole request. `why` is in whole sentences. */
  async cancel(request: ChangeRequest, userId: string | null, why: string, tx: Transaction): Promise<void> {
    for (const pickup of await this.end(
      { requestId: request.id, ...(userId && { userId }) },
      'cancelled',
      tx,
    ))
      await this.tell(
        request,
        'request.pickup-cancelled',
        pickup,
        `${this.describe(pickup)} is cancelled. ${why}`,
        tx,
      );
  }

  private async end(
    whose: { requestId: string; userId?: string },
    status: Pickup['status'],
    { db }: Transaction,
  ): Promise<Pickup[]> {
    const booked = { ...whose, status: 'booked' } as const;
    const pickups = await db.findBy(Pickup, booked);
    if (pickups.length > 0) await db.update(Pickup, booked, { status });
    return pickups;
  }

  private describe({ userName, slot }: Pickup): string {
    return `The pickup of ${userName} on ${this.context.calendar.describe(slot)}`;
  }

  private async tell(
    request: ChangeRequest,
    name: 'request.pickup-booked' | 'request.pickup-missed' | 'request.pickup-cancelled',
    { userId, userName, slot }: Omit<Pickup, 'status'>,
    summary: string,
    tx: Transaction,
  ): Promise<void> {
    const { from, until } = periodOf(slot, this.context.policy);
    // Each booking has two revisions: one as it is made, and one as it ends.
    const bookings = await tx.db.countBy(Pickup, { requestId: request.id, userId });
    const revision = 2 * bookings - (name === 'request.pickup-booked' ? 2 : 1);
    const details = { from: from.toISOString(), until: until.toISOString(), userName, revision };
    // The timeline has the decision that books or misses it already.
    const how = name === 'request.pickup-cancelled' ? 'tell' : 'announce';
    await this.timeline[how](request, name, { summary, clause: 'B.4.6.1.2', userId, details }, tx);
  }

  /** Today's slots that have not ended, and those of the next business days. A pickup that is done frees its place. */
  private async slots(now: Date, pickups: Repository<Pickup>): Promise<{ slot: Date; free: number }[]> {
    const { pickupMinutes, pickupCapacity, pickupBusinessDays } = this.context.policy;
    const calendar = await this.calendar.from(now);
    const earliest = new Date(now.getTime() - pickupMinutes * 60_000);
    const days = Array.from(
      { length: pickupBusinessDays },
      (_, index) => calendar.businessDayAfter(now, index + 1).from,
    );
    const booked = await pickups.findBy({ status: 'booked', slot: MoreThanOrEqual(earliest) });
    return [now, ...days]
      .flatMap((day) => calendar.slotsOn(calendar.dateOf(day), pickupMinutes))
      .filter((slot) => slot > earliest)
      .map((slot) => {
        const taken = booked.filter((pickup) => pickup.slot.getTime() === slot.getTime()).length;
        return { slot, free: Math.max(pickupCapacity - taken, 0) };
      });
  }
}

function shareOf({ requestId, userId }: PickupTask) {
  return { requestId, userId: found(userId, 'user') };
}
