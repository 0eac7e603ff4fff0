import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api } from '@nross/contracts';
import { Context, Handles, type Transaction } from '@nross/platform';
import { found, Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { MoreThanOrEqual, Repository } from 'typeorm';
import { CalendarService } from '../calendar/calendar.service';
import { Pickup } from './pickup.entity';

/** The task at which a pickup is booked, kept or missed. */
interface PickupTask {
  requestId: string;
  userId: string | null;
  about: string;
  appointment: Date | null;
  expiresAt: Date | null;
}

/** B.4.6.1.2 */
@Injectable()
export class PickupsService {
  constructor(
    @InjectRepository(Pickup) private readonly pickups: Repository<Pickup>,
    private readonly context: Context,
    private readonly calendar: CalendarService,
  ) {}

  @Handles(api.listPickupSlots)
  async listSlots() {
    const slots = await this.slots(this.context.now(), this.pickups);
    return { slots: slots.map(({ slot, free }) => ({ slot: slot.toISOString(), free })) };
  }

  /** Books a user's pickup, in place of any that they had. */
  async book(task: PickupTask, slot: Date, tx: Transaction): Promise<void> {
    const refuse = (why: string) => new Refusal('slot-unavailable', why, { field: 'slot' });
    if (task.expiresAt && slot >= task.expiresAt) {
      throw refuse(`The token must be collected by ${this.context.calendar.describe(task.expiresAt)}.`);
    }
    await tx.takeTurn('pickups');
    await this.conclude(task, 'cancelled', tx);

    const offer = (await this.slots(tx.now, tx.db.getRepository(Pickup))).find(
      (one) => one.slot.getTime() === slot.getTime(),
    );
    if (!offer) throw refuse('This is not one of the pickup times within business hours.');
    if (offer.free === 0) throw refuse('This time is fully booked.');
    await tx.db.insert(Pickup, {
      id: randomUUID(),
      slot,
      status: 'booked',
      ...shareOf(task),
      userName: task.about,
    });
  }

  async conclude(task: PickupTask, status: Pickup['status'], { db, now }: Transaction): Promise<void> {
    if (status === 'missed' && task.appointment && task.appointment > now) {
      throw new Refusal('wrong-step', 'The pickup time has not come yet.', {
        clause: 'B.4.6.1.2',
        remedy: 'Move the pickup instead.',
      });
    }
    await db.update(Pickup, { ...shareOf(task), status: 'booked' }, { status });
  }

  async bookedFor(requestId: string, userId: string, { db }: Transaction): Promise<Date | null> {
    return (await db.findOneBy(Pickup, { requestId, userId, status: 'booked' }))?.slot ?? null;
  }

  /** Cancels the booking of one user, or those of the whole request. */
  async cancel(requestId: string, userId: string | null, { db }: Transaction): Promise<void> {
    await db.update(
      Pickup,
      { requestId, ...(userId && { userId }), status: 'booked' },
      { status: 'cancelled' },
    );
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
