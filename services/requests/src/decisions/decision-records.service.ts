import { Injectable } from '@nestjs/common';
import {
  activities,
  actor,
  type Decision,
  type DecisionResult,
  type EventDetails,
  type Input,
} from '@nross/contracts';
import { Context, Handles, type Transaction } from '@nross/platform';
import { carriesOut, clauseOfStep, stepRules } from '@nross/policy';
import { IsNull } from 'typeorm';
import { OutlookService } from '../examination/outlook.service';
import { FilingService } from '../filing/filing.service';
import { FollowUpsService } from '../follow-ups/follow-ups.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { PickupsService } from '../pickups/pickups.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Share } from '../requests/share.entity';
import { noLongerOpen, reservedSteps } from '../tasks/reservations.service';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';

/** Puts a decision on record, once its workflow has carried it out. */
@Injectable()
export class DecisionRecordsService {
  constructor(
    private readonly requests: RequestsService,
    private readonly idempotency: IdempotencyService,
    private readonly timeline: TimelineService,
    private readonly outlook: OutlookService,
    private readonly filing: FilingService,
    private readonly followUps: FollowUpsService,
    private readonly pickups: PickupsService,
    private readonly context: Context,
  ) {}

  @Handles(activities.recordDecision)
  async record({ decision, result }: Input<typeof activities.recordDecision>, tx: Transaction) {
    const { action, by, receipt } = decision;
    const read = () => tx.db.findOneByOrFail(Task, { id: decision.taskId });
    const request = await this.requests.lock((await read()).requestId, tx);
    const task = await read();
    const taken = action === task.step;
    // A step with an effect has won already. Any other decision wins or loses here.
    if (task.status !== 'open' && !(taken && reservedSteps.includes(task.step))) throw noLongerOpen();
    const carriedOut = taken && carriesOut(request.kind, task.step);
    const step = action === 'book-pickup' ? action : task.step;
    const [{ duty }, clause] = [stepRules(step, request.channel), clauseOfStep(request.kind, step)];

    const deed = await this.apply(decision, result, task, request, tx);
    await this.idempotency.record(receipt, request.id, tx);
    await tx.db.update(Task, task.id, {
      status: 'decided',
      reservedBy: null,
      decidedAt: tx.now,
      decision,
      result,
    });
    await tx.db.update(ChangeRequest, request.id, {
      duties: duty ? { ...request.duties, [by.id]: duty } : request.duties,
      carriedOut: request.carriedOut || carriedOut,
    });
    if (carriedOut)
      await tx.db.update(
        Share,
        { requestId: request.id, ...(task.userId && { userId: task.userId }) },
        { stage: 'carried-out' },
      );

    const { details } = decision;
    const words = 'reason' in details ? details.reason : 'note' in details ? details.note : undefined;
    const summary = `${by.name} ${deed}${words ? `: ${words}` : '.'}`;
    await this.timeline.tell(
      request,
      'request.decided',
      {
        summary,
        clause,
        userId: task.userId,
        details: { step: task.step, action, duty, ...auditable(decision) } as EventDetails<'request.decided'>,
      },
      tx,
    );
  }

  /** Makes the decision's changes within this service, and says what the person did. */
  private async apply(
    decision: Decision,
    result: DecisionResult,
    task: Task,
    request: ChangeRequest,
    tx: Transaction,
  ): Promise<string> {
    switch (decision.action) {
      case 'approve':
        await tx.db.update(ChangeRequest, request.id, { approvedBy: decision.by.name });
        return 'approved the request';
      case 'evaluate':
        await tx.db.update(ChangeRequest, request.id, {
          initials: decision.details.initials,
          evaluatedBy: actor.parse(decision.by),
        });
        return 'checked the information, the approving authorities and the participant’s status';
      case 'endorse':
        await this.outlook.confirm(request, await this.requests.sharesOf(request.id, tx), tx);
        return 'endorsed the request';
      case 'return':
        return 'returned the request for correction';
      case 'reject':
        if (decision.details.falseAlarm && task.step !== 'approve')
          await this.followUps.callFalseAlarmOnAll(request, tx);
        return 'rejected the request';
      case 'correct':
        await this.filing.revise(request, decision.details, decision.details.findings, tx);
        if (request.channel === 'paper')
          await tx.db.update(ChangeRequest, request.id, { evaluatedBy: actor.parse(decision.by) });
        return 'corrected the request, which cancels its earlier approvals';
      case 'application-password':
        return `created the application password of ${task.about}`;
      case 'issue':
        return `personalised token ${decision.details.tokenSerial} for ${task.about}`;
      case 'book-pickup': {
        const slot = new Date(decision.details.slot);
        const { requestId, userId } = task;
        const issues = await tx.db.findBy(Task, { requestId, userId: userId ?? IsNull(), step: 'issue' });
        const bringsToken = !issues.some((one) => one.result?.issued);
        await this.pickups.book(request, task, { slot, bringsToken }, tx);
        return `booked the pickup of ${task.about} for ${this.context.calendar.describe(slot)}`;
      }
      case 'no-show':
        await this.pickups.miss(request, task, tx);
        return `recorded that nobody came for the token of ${task.about}`;
      case 'hand-over': {
        const { identityDocument, kit } = decision.details;
        await this.pickups.keep(task, tx);
        return `handed the kit of ${task.about} (${kit.join(', ')}) to ${String(result.collectedBy)}, identified by ${identityDocument}`;
      }
      case 'revoke':
        return result.gone
          ? `found no live certificate of ${task.about} to revoke`
          : `carried out the revocation for ${task.about}`;
      case 'create-group':
        return 'put the group profile into effect';
    }
  }
}

/** What a decision adds to the audit log. The signing request and the password's id tell an auditor nothing. */
function auditable({ action, details }: Decision): object {
  if (action === 'issue') return { tokenSerial: details.tokenSerial };
  if (action === 'correct') return { after: { ...details, findings: undefined } };
  return action === 'application-password' ? {} : details;
}
