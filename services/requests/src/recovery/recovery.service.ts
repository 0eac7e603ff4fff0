import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { requestWorkflowId } from '@nross/contracts';
import { Context, Every, Reports, Store, WorkflowClient } from '@nross/platform';
import { Not, Repository } from 'typeorm';
import { RenewalClocksService } from '../renewals/renewal-clocks.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { TimelineService } from '../timeline/timeline.service';
import { Engine } from './engine.entity';
import { stuckSql } from './stuck';

/**
 * Marks workflows as not started, and whatever starts them in the first place does so again. A request's workflow
 * then skips the decisions that are on record, and comes to rest at the task that is open.
 */
@Injectable()
export class RecoveryService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly rows: Repository<ChangeRequest>,
    private readonly requests: RequestsService,
    private readonly timeline: TimelineService,
    private readonly clocks: RenewalClocksService,
    private readonly workflows: WorkflowClient,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Every(5)
  async noticeLoss(): Promise<void> {
    const present = await this.workflows.namespaceId();
    await this.store.transaction({}, async (tx) => {
      const changed = await tx.db.findOne(Engine, {
        where: { namespaceId: Not(present) },
        lock: { mode: 'pessimistic_write' },
      });
      if (!changed) return;
      await tx.db.update(Engine, { namespaceId: changed.namespaceId }, { namespaceId: present });
      if (!changed.namespaceId) return;
      const { affected: requests = 0 } = await tx.db.update(
        ChangeRequest,
        { status: 'open' },
        { started: false },
      );
      const timers = await this.clocks.restartAll(tx);
      const summary = `Temporal’s data is new. ${requests} open requests and ${timers} renewal timers resume from the database.`;
      this.context.log.warn(summary);
      await tx.publish('workflows.lost', { summary, details: { requests, timers } });
    });
  }

  @Every(5)
  async restartAsAsked(): Promise<void> {
    for (const { id } of await this.rows.findBy({ status: 'open', restart: true })) {
      await this.store.transaction({}, async (tx) => {
        // Under the lock, or another replica could terminate the workflow that takes this one's place.
        const request = await this.requests.lock(id, tx);
        if (!request.restart) return;
        for (const { userId } of [{ userId: null }, ...(await this.requests.sharesOf(id, tx))])
          await this.workflows.terminate(requestWorkflowId(id, userId));
        await tx.db.update(ChangeRequest, id, { restart: false, started: false });
        await this.timeline.tell(
          request,
          'request.resumed',
          { summary: 'Its workflow was started again, by an operator or an upgrade.' },
          tx,
        );
      });
    }
  }

  @Reports('nross_stuck_requests')
  stuck() {
    return this.store.figure(`SELECT count(*) FROM (${stuckSql}) AS stuck`, [this.context.now()]);
  }
}
