import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, Peers, scopeOf, type Caller } from '@nross/platform';
import { found, maySee } from '@nross/policy';
import { Repository, type SelectQueryBuilder } from 'typeorm';
import { lapseBefore } from '../pickups/lapse';
import { periodOf, Pickup } from '../pickups/pickup.entity';
import { PickupsService } from '../pickups/pickups.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Task } from '../tasks/task.entity';
import { viewOfTask } from './task-view';

type Row = Pickup & { request: ChangeRequest; task: Task | null };

/** When the counter is free, and who is expected at it. */
@Injectable()
export class PickupListService {
  constructor(
    @InjectRepository(Pickup) private readonly rows: Repository<Pickup>,
    @InjectRepository(Task) private readonly tasks: Repository<Task>,
    private readonly pickups: PickupsService,
    private readonly requests: RequestsService,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  @Handles(api.listPickupSlots)
  async listSlots({ taskId }: Input<typeof api.listPickupSlots>, caller: Caller) {
    const warningAt = taskId ? await this.warningsFor(taskId, caller) : undefined;
    const slots = await this.pickups.offeredSlots();
    return {
      slots: slots.map(({ slot, free }) => ({ slot: slot.toISOString(), free, warning: warningAt?.(slot) })),
    };
  }

  @Handles(api.listPickups)
  async list(query: Input<typeof api.listPickups>, caller: Caller) {
    const date = query.date ?? this.context.calendar.dateOf(this.context.now());
    const { timeZone } = this.context.policy.week;
    const rows = this.query().where(
      `CAST(p.slot AT TIME ZONE :timeZone AS date) = :date AND p.status <> 'cancelled'`,
      { timeZone, date },
    );
    const participantId = scopeOf(caller, undefined);
    if (participantId) rows.andWhere('r.participantId = :participantId', { participantId });
    const items = (await rows.getMany()).map((row) => ({
      ...this.viewOf(row),
      task: row.task && viewOfTask(row.task, row.request, caller),
    }));
    return { date, items };
  }

  @Handles(api.listOwnPickups)
  async listOwn(_: unknown, { id: userId }: Caller) {
    const rows = await this.query().where({ userId, status: 'booked' }).getMany();
    return { items: rows.map((row) => ({ ...this.viewOf(row), task: null })) };
  }

  private async warningsFor(id: string, caller: Caller) {
    const task = await this.tasks.findOneBy({ id });
    const { requestId, userId } = found(task && maySee(caller, task.participantId) ? task : null, 'task');
    const request = await this.requests.visible(requestId, caller);
    const holder = userId ? await this.peers.ask(lookups.findUser, { userId }) : null;
    return (slot: Date) => lapseBefore(slot, request, holder?.user, this.context.calendar);
  }

  private query() {
    return this.rows
      .createQueryBuilder('p')
      .innerJoinAndMapOne('p.request', ChangeRequest, 'r', 'r.id = p.requestId')
      .leftJoinAndMapOne(
        'p.task',
        Task,
        't',
        `t.requestId = p.requestId AND t.userId = p.userId AND t.status = 'open' AND p.status = 'booked'`,
      )
      .orderBy('p.slot')
      .addOrderBy('p.userName') as SelectQueryBuilder<Row>;
  }

  private viewOf({ request: { reference, participantName }, task, slot, ...pickup }: Row) {
    const { until } = periodOf(slot, this.context.policy);
    return { ...pickup, reference, participantName, slot: slot.toISOString(), until: until.toISOString() };
  }
}
