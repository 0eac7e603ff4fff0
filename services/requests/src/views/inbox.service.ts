import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, type Input } from '@nross/contracts';
import { Handles, paged, scopeOf, type Caller } from '@nross/platform';
import { accountsOf } from '@nross/policy';
import { Repository, type SelectQueryBuilder } from 'typeorm';
import { ChangeRequest } from '../requests/request.entity';
import { Task } from '../tasks/task.entity';
import { viewOfTask } from './task-view';

/** What each person may act on now. */
@Injectable()
export class InboxService {
  constructor(@InjectRepository(Task) private readonly tasks: Repository<Task>) {}

  @Handles(api.listTasks)
  async list(query: Input<typeof api.listTasks>, caller: Caller) {
    const rows = this.tasks
      .createQueryBuilder('t')
      .innerJoinAndMapOne('t.request', ChangeRequest, 'r', 'r.id = t.requestId')
      .where(
        `t.status = 'open' AND NOT t.paused AND t.roles && :roles AND NOT jsonb_exists_any(t.barred, :accounts)`,
        {
          roles: caller.roles,
          accounts: accountsOf(caller),
        },
      );
    const { items, total } = await paged(
      rows as SelectQueryBuilder<Task & { request: ChangeRequest }>,
      query,
      {
        sorts: {
          urgency: ['NOT r.urgent', 't.dueAt', 't.openedAt'],
          reference: ['r.reference'],
          participant: ['r.participantName'],
          step: ['t.step'],
        },
        key: 't.id',
        searched: ['r.reference', 'r.kind', 'r.participantName', 't.about'],
        filters: {
          't.participantId': scopeOf(caller, undefined),
          't.step': query.step,
          'r.kind': query.kind,
        },
      },
    );
    return { items: items.map((task) => viewOfTask(task, task.request, caller)), total };
  }
}
