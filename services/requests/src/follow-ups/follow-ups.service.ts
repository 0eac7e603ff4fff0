import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups, type User } from '@nross/contracts';
import { Context, Every, Peers, Store, type Transaction } from '@nross/platform';
import { found, fullName, removesUser } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Repository } from 'typeorm';
import { ClosureService } from '../closure/closure.service';
import { FilingService } from '../filing/filing.service';
import { changeOf, subjectOf } from '../kinds/facts';
import { groundReportedBy, isFollowUp, Report } from '../reports/report.entity';
import { clauseOf, ReportsService } from '../reports/reports.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService, type OpenShare } from '../requests/requests.service';
import { Task } from '../tasks/task.entity';
import { TimelineService } from '../timeline/timeline.service';
import { WorkflowsService } from '../workflows/workflows.service';

/**
 * Sees that BTr has a task about every open report (B.4.3.5). While no form is bringing one to BTr, because the form is
 * with the participant or has ended, BTr has a revocation of its own to carry out, or to reject as a false alarm.
 */
@Injectable()
export class FollowUpsService {
  constructor(
    @InjectRepository(Report) private readonly rows: Repository<Report>,
    private readonly requests: RequestsService,
    private readonly reports: ReportsService,
    private readonly timeline: TimelineService,
    private readonly closure: ClosureService,
    private readonly filing: FilingService,
    private readonly workflows: WorkflowsService,
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  /** After a person's act, so that its answer shows all that follows from it. The timed jobs do what this cannot. */
  async catchUp(participantId: string): Promise<void> {
    try {
      await this.review(participantId);
      await this.workflows.untilStopped(participantId);
    } catch (err) {
      this.context.log.warn({ err, participantId }, 'What follows from an act is left for later');
    }
  }

  @Every(5)
  async review(participantId?: string): Promise<void> {
    const open = await this.rows.findBy({ status: 'open', ...(participantId && { participantId }) });
    // One request serves all of a token's reports, and only a revocation for loss takes the token out of use.
    for (const report of open.sort((a, b) => Number(b.ground === 'lost') - Number(a.ground === 'lost'))) {
      const id = await this.store.transaction({}, (tx) => this.follow(report, tx));
      if (id) await this.workflows.getUnderWay({ id, kind: 'certificate-revocation' });
    }
  }

  /** Also ends the other requests that stood on the same reports. */
  async callFalseAlarm(request: ChangeRequest, userId: string, tx: Transaction): Promise<void> {
    const settled = await this.reports.callFalseAlarm(request, userId, tx);
    const ids = settled
      .flatMap(({ requestId, followUpId }) => [requestId, followUpId])
      .filter((id) => id !== request.id);
    const shares = await this.requests.goingShares(request.participantId, [userId], tx);
    await this.end(
      shares.filter(({ requestId }) => ids.includes(requestId)),
      `BTr called a false alarm, in ${request.reference}.`,
      tx,
    );
  }

  /** BTr has judged this user apart, so no later false alarm on the whole form is about them. */
  async noteRejected({ id: requestId }: ChangeRequest, userId: string, { db }: Transaction): Promise<void> {
    await db.update(Report, { requestId, userId }, { shareRejected: true });
  }

  /** For the request's users, and for those whom it reported before they were withdrawn or corrected out of it. */
  async callFalseAlarmOnAll(request: ChangeRequest, tx: Transaction): Promise<void> {
    const { id: requestId } = request;
    const reports = await tx.db.findBy(Report, { requestId });
    const named = [...(await this.requests.sharesOf(requestId, tx)), ...reports];
    for (const userId of new Set(named.map((one) => one.userId)))
      if (!reports.some((report) => report.userId === userId && report.shareRejected))
        await this.callFalseAlarm(request, userId, tx);
  }

  /** Returns the id of the request that it opened, if any. */
  private async follow(
    { requestId, userId, participantId }: Report,
    tx: Transaction,
  ): Promise<string | undefined> {
    await this.requests.takeTurn(participantId, tx);
    const report = await tx.db.findOneBy(Report, { requestId, userId, status: 'open' });
    if (!report) return undefined;
    const { user } = found(await this.peers.ask(lookups.findUser, { userId }), 'user');
    const leaving = removesUser(report.ground);
    const shares = (await this.requests.goingShares(participantId, [userId], tx)).filter(({ request }) => {
      const ground = groundReportedBy(request);
      return ground && removesUser(ground) === leaving;
    });
    const followUps = shares.filter(({ request }) => isFollowUp(request));

    if (leaving ? user.status === 'removed' : user.certificate?.state !== 'blocked') {
      await this.reports.settle(report, 'revoked', tx);
      await this.end(followUps, `The certificate of ${fullName(user)} is revoked already.`, tx);
      return undefined;
    }
    for (const { request, stage } of shares) {
      // One that is past its revocation is about an earlier certificate.
      if (isFollowUp(request) || stage === 'carried-out' || !(await isWithTreasury(request, tx))) continue;
      const untouched = followUps.filter((share) => Object.keys(share.request.duties).length === 0);
      await this.end(untouched, `${request.reference} brings the same report to BTr.`, tx);
      return undefined;
    }
    return followUps.length > 0 ? undefined : this.open(report, user, tx);
  }

  private async open(report: Report, user: User, tx: Transaction): Promise<string> {
    const { requestId, userId, participantId, tokenSerial } = report;
    const [id, name, ground] = [
      randomUUID(),
      fullName(user),
      report.ground === 'shared' ? 'compromised' : report.ground,
    ];
    const { reference } = await tx.db.findOneByOrFail(ChangeRequest, { id: requestId });
    const remarks = `${name} stays blocked by the report in ${reference}, until BTr revokes the certificate or calls a false alarm.`;
    await this.filing.open(
      {
        ...{ id, participantId, channel: 'report', receipt: { key: `follow-up/${id}`, digest: id } },
        form: {
          content: { kind: 'certificate-revocation', userIds: [userId], ground },
          remarks,
          attachmentIds: [],
        },
        findings: {
          ...{ participantName: user.participantName, about: name, subjects: [subjectOf(user)], claims: [] },
          changes: changeOf(name, 'Certificate', 'Blocked', `Revoked (${ground})`),
        },
      },
      tx,
    );
    await tx.db.update(Report, { requestId, userId }, { followUpId: id });
    const announcement = {
      summary: remarks,
      clause: clauseOf(report),
      userId,
      details: { ground: report.ground, tokenSerial },
    };
    await this.timeline.announce(
      await tx.db.findOneByOrFail(ChangeRequest, { id }),
      'report.followed-up',
      announcement,
      tx,
    );
    return id;
  }

  private async end(shares: OpenShare[], reason: string, tx: Transaction): Promise<void> {
    for (const { request, userId, stage } of shares)
      if (stage === 'waiting')
        await this.closure.stopShare(request, userId, { outcome: 'overtaken', reason }, tx);
  }
}

/** An online form is with the participant until it is approved, and again once it is returned. */
async function isWithTreasury(
  { id: requestId, channel, approvedBy }: ChangeRequest,
  { db }: Transaction,
): Promise<boolean> {
  if (channel !== 'online') return true;
  return approvedBy !== null && !(await db.existsBy(Task, { requestId, step: 'correct', status: 'open' }));
}
