import { Injectable } from '@nestjs/common';
import { requestWorkflowId } from '@nross/contracts';
import { Context, Every, Reports, Store, WorkflowClient } from '@nross/platform';
import { LiveCertificate } from '../renewals/live-certificate.entity';
import { ChangeRequest, lockRequest, subjectsOf } from '../requests/request.entity';
import { tell } from '../requests/timeline';
import { stuckSql } from './stuck';

/**
 * Marks workflows as not started, and whatever starts them in the first place does so again. A request's workflow
 * then passes over the decisions that are on record, and comes to rest at the task that is open.
 */
@Injectable()
export class Recovery {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly workflows: WorkflowClient,
  ) {}

  @Every(5)
  async noticeLoss(): Promise<void> {
    const present = await this.workflows.namespaceId();
    await this.store.transaction({}, async (tx) => {
      const [changed] = await tx.db.query<{ namespace_id: string }[]>(
        'SELECT namespace_id FROM engine WHERE namespace_id <> $1 FOR UPDATE',
        [present],
      );
      if (!changed) return;
      await tx.db.query('UPDATE engine SET namespace_id = $1', [present]);
      if (!changed.namespace_id) return;
      const { affected: requests = 0 } = await tx.db.update(
        ChangeRequest,
        { status: 'open' },
        { started: false },
      );
      const { affected: timers = 0 } = await tx.db.update(
        LiveCertificate,
        { revoked: false },
        { watched: false },
      );
      const summary = `Temporal’s data is new. ${Number(requests)} open requests and ${Number(timers)} renewal timers resume from the database.`;
      this.context.log.warn(summary);
      await tx.publish('workflows.lost', { summary, details: { requests, timers } });
    });
  }

  @Every(5)
  async restartAsAsked(): Promise<void> {
    for (const { id } of await this.store.db.findBy(ChangeRequest, { status: 'open', restart: true })) {
      await this.store.transaction({}, async (tx) => {
        // Under the lock, or another replica could terminate the workflow that takes this one's place.
        const request = await lockRequest(id, tx);
        if (!request.restart) return;
        for (const { userId } of [{ userId: null }, ...(await subjectsOf(tx.db, id))])
          await this.workflows.terminate(requestWorkflowId(id, userId));
        await tx.db.update(ChangeRequest, id, { restart: false, started: false });
        await tell(
          request,
          'request.resumed',
          { summary: 'An operator had its workflow started again.' },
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
