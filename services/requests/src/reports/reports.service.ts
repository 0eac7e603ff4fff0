import { Injectable } from '@nestjs/common';
import { lookups, type Subject } from '@nross/contracts';
import { Peers, type Transaction } from '@nross/platform';
import { found, Refusal, removesUser, wayOnAfterRevocation, type ReportGround } from '@nross/policy';
import { ChangeRequest } from '../requests/request.entity';
import { Share } from '../requests/share.entity';
import { TimelineService } from '../timeline/timeline.service';
import { groundReportedBy, Report } from './report.entity';

/** Keeps the record of reports, and the identity service's blocks in step with it. Each call is in the participant's turn. */
@Injectable()
export class ReportsService {
  constructor(
    private readonly timeline: TimelineService,
    private readonly peers: Peers,
  ) {}

  /** The block comes before the commit: a block without a report is safer than a report without its block. */
  async file(
    request: ChangeRequest,
    ground: ReportGround,
    subjects: Subject[],
    tx: Transaction,
  ): Promise<void> {
    const [{ id: requestId, participantId }, leaving] = [request, removesUser(ground)];
    const { blocked } = await this.peers.ask(lookups.blockCertificates, {
      userIds: subjects.map(({ userId }) => userId),
      serials: subjects.flatMap(({ certificateSerial }) => certificateSerial ?? []),
      ...{ leaving, requestId, actor: found(tx.cause.actor, 'reporter') },
    });
    if (!leaving && blocked?.length === 0)
      throw new Refusal('not-eligible', `The certificate of ${request.about} has just been revoked.`, {
        clause: 'B.4.5.2',
        remedy: wayOnAfterRevocation,
      });

    for (const { userId, name } of subjects) {
      const tokenSerial = blocked?.find((one) => one.userId === userId)?.tokenSerial ?? null;
      const report = {
        requestId,
        userId,
        participantId,
        tokenSerial,
        ground,
        reportedAt: tx.now,
        status: 'open' as const,
        shareRejected: false,
      };
      await tx.db.upsert(Report, report, ['requestId', 'userId']);
      const summary = leaving
        ? `${name} is reported as leaving (${ground}).`
        : `The e-token of ${name} is reported as ${ground}.`;
      await this.timeline.announce(
        request,
        'report.filed',
        { summary, clause: clauseOf(report), userId, details: { ground, tokenSerial } },
        tx,
      );
    }
  }

  openFor(participantId: string, userId: string, { db }: Transaction): Promise<Report[]> {
    return db.find(Report, {
      where: { participantId, userId, status: 'open' },
      order: { reportedAt: 'ASC' },
    });
  }

  /**
   * Settles the reports that this request brought or follows up, and any on the same ground whose own form has ended.
   * Returns those. The block stays for the rest.
   */
  async callFalseAlarm(request: ChangeRequest, userId: string, tx: Transaction): Promise<Report[]> {
    const { id: requestId, participantId } = request;
    const open = await this.openFor(participantId, userId, tx);
    const settled: Report[] = [];
    for (const report of open) {
      const hasForm = await tx.db.existsBy(Share, { requestId: report.requestId, userId, status: 'open' });
      const same = !hasForm && report.ground === groundReportedBy(request);
      if (same || report.requestId === requestId || report.followUpId === requestId) settled.push(report);
    }
    if (settled.length === 0) return [];
    for (const report of settled) await this.settle(report, 'false-alarm', tx);
    const except = open.filter((report) => !settled.includes(report)).map((report) => report.requestId);
    await this.peers.ask(lookups.unblockUser, {
      userId,
      except,
      requestId,
      actor: found(tx.cause.actor, 'officer'),
    });
    return settled;
  }

  async settle(report: Report, outcome: 'revoked' | 'false-alarm', tx: Transaction): Promise<void> {
    const { requestId, userId, ground, tokenSerial } = report;
    await tx.db.update(Report, { requestId, userId }, { status: outcome });
    const summary =
      outcome === 'revoked'
        ? 'The report is settled: the certificate is revoked.'
        : 'The report was a false alarm.';
    const request = await tx.db.findOneByOrFail(ChangeRequest, { id: requestId });
    await this.timeline.announce(
      request,
      'report.settled',
      { summary, clause: clauseOf(report), userId, details: { ground, tokenSerial, outcome } },
      tx,
    );
  }
}

export const clauseOf = ({ ground }: Pick<Report, 'ground'>) =>
  removesUser(ground) ? 'B.4.5.2.3.1' : 'B.4.3.5';
