import { Injectable } from '@nestjs/common';
import { api, type Input } from '@nross/contracts';
import { Context, Handles, scopeOf, Store, type Caller, type Transaction } from '@nross/platform';
import { found, Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { MoreThanOrEqual, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { Calendars } from '../calendars';
import { ChangeRequest } from '../requests/request.entity';
import { Task, viewOfTask } from '../tasks/task.entity';
import { Pickup } from './pickup.entity';

/** B.4.6.1.2 */
@Injectable()
export class Pickups {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly calendars: Calendars,
  ) {}

  @Handles(api.listPickupSlots)
  async listSlots() {
    const slots = await this.slots(this.context.now(), this.store.db);
    return { slots: slots.map(({ slot, free }) => ({ slot: slot.toISOString(), free })) };
  }

  @Handles(api.listPickups)
  async list(query: Input<typeof api.listPickups>, caller: Caller) {
    const date = query.date ?? this.calendars.usual.dateOf(this.context.now());
    const { timeZone } = this.context.policy.week;
    const rows = this.store.db
      .createQueryBuilder(Pickup, 'p')
      .innerJoinAndMapOne('p.request', ChangeRequest, 'r', 'r.id = p.requestId')
      .leftJoinAndMapOne(
        'p.task',
        Task,
        't',
        `t.requestId = p.requestId AND t.userId = p.userId AND t.status = 'open' AND p.status = 'booked'`,
      )
      .where(`CAST(p.slot AT TIME ZONE :timeZone AS date) = :date AND p.status <> 'cancelled'`, {
        timeZone,
        date,
      })
      .orderBy('p.slot')
      .addOrderBy('p.userName');
    const participantId = scopeOf(caller, undefined);
    if (participantId) rows.andWhere('r.participantId = :participantId', { participantId });

    const pickups = await (
      rows as SelectQueryBuilder<Pickup & { request: ChangeRequest; task: Task | null }>
    ).getMany();
    const items = pickups.map(({ request, task, slot, ...pickup }) => ({
      ...pickup,
      slot: slot.toISOString(),
      reference: request.reference,
      participantName: request.participantName,
      task: task && viewOfTask(task, request, caller),
    }));
    return { date, items };
  }

  /** Books a user's pickup, in place of any that they had. */
  async book(task: Task, slot: Date, tx: Transaction): Promise<void> {
    const refuse = (why: string) => new Refusal('slot-unavailable', why, { field: 'slot' });
    if (task.expiresAt && slot >= task.expiresAt) {
      throw refuse(`The token must be collected by ${this.calendars.usual.describe(task.expiresAt)}.`);
    }
    await tx.db.query(`SELECT pg_advisory_xact_lock('pickups'::regclass::oid::bigint)`);
    await this.conclude(task, 'cancelled', tx);

    const offer = (await this.slots(tx.now, tx.db)).find((one) => one.slot.getTime() === slot.getTime());
    if (!offer) throw refuse('This is not one of the pickup times within business hours.');
    if (offer.free === 0) throw refuse('This time is fully booked.');
    await tx.db.insert(Pickup, {
      id: randomUUID(),
      slot,
      status: 'booked',
      ...partOf(task),
      userName: task.about,
    });
  }

  async conclude(task: Task, status: Pickup['status'], { db, now }: Transaction): Promise<void> {
    if (status === 'missed' && task.appointment && task.appointment > now) {
      throw new Refusal('wrong-step', 'The pickup time has not come yet.', {
        clause: 'B.4.6.1.2',
        remedy: 'Move the pickup instead.',
      });
    }
    await db.update(Pickup, { ...partOf(task), status: 'booked' }, { status });
  }

  /** Today's slots that have not ended, and those of the next business days. A served visitor frees their place. */
  private async slots(now: Date, db: EntityManager): Promise<{ slot: Date; free: number }[]> {
    const { pickupMinutes, pickupCapacity, pickupBusinessDays } = this.context.policy;
    const calendar = await this.calendars.from(now);
    const earliest = new Date(now.getTime() - pickupMinutes * 60_000);
    const days = Array.from(
      { length: pickupBusinessDays },
      (_, index) => calendar.businessDayAfter(now, index + 1).from,
    );
    const booked = await db.findBy(Pickup, { status: 'booked', slot: MoreThanOrEqual(earliest) });
    return [now, ...days]
      .flatMap((day) => calendar.slotsOn(calendar.dateOf(day), pickupMinutes))
      .filter((slot) => slot > earliest)
      .map((slot) => {
        const taken = booked.filter((pickup) => pickup.slot.getTime() === slot.getTime()).length;
        return { slot, free: Math.max(pickupCapacity - taken, 0) };
      });
  }
}

function partOf({ requestId, userId }: Task) {
  return { requestId, userId: found(userId, 'user') };
}
