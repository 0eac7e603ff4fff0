import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input } from '@nross/contracts';
import { Context, Handles, scopeOf, type Caller } from '@nross/platform';
import { Repository, type SelectQueryBuilder } from 'typeorm';
import { Pickup } from '../pickups/pickup.entity';
import { ChangeRequest } from '../requests/request.entity';
import { Task } from '../tasks/task.entity';
import { viewOfTask } from './task-view';

/** Who is expected at the counter. */
@Injectable()
export class PickupListService {
  constructor(
    @InjectRepository(Pickup) private readonly pickups: Repository<Pickup>,
    private readonly context: Context,
  ) {}

  @Handles(api.listPickups)
  async list(query: Input<typeof api.listPickups>, caller: Caller) {
    const date = query.date ?? this.context.calendar.dateOf(this.context.now());
    const { timeZone } = this.context.policy.week;
    const rows = this.pickups
      .createQueryBuilder('p')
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
}
