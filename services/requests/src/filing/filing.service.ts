import { Injectable } from '@nestjs/common';
import { actor, type Findings, type Form, type Receipt } from '@nross/contracts';
import { Context, correlationId, type Transaction } from '@nross/platform';
import { dutyOfSender, requestKinds, type Channel } from '@nross/policy';
import { AttachmentsService } from '../attachments/attachments.service';
import { ClaimsService } from '../claims/claims.service';
import { ConflictsService } from '../conflicts/conflicts.service';
import { HoldersService } from '../conflicts/holders.service';
import { SuccessionService } from '../conflicts/succession.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { groundReportedBy, isFollowUp } from '../reports/report.entity';
import { ReportsService } from '../reports/reports.service';
import { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { Share } from '../requests/share.entity';
import { TimelineService } from '../timeline/timeline.service';

export interface NewRequest {
  id: string;
  participantId: string;
  channel: Channel;
  form: Form;
  findings: Findings;
  receipt: Receipt;
}

/** Puts examined forms on record. */
@Injectable()
export class FilingService {
  constructor(
    private readonly requests: RequestsService,
    private readonly conflicts: ConflictsService,
    private readonly holders: HoldersService,
    private readonly succession: SuccessionService,
    private readonly reports: ReportsService,
    private readonly idempotency: IdempotencyService,
    private readonly timeline: TimelineService,
    private readonly attachments: AttachmentsService,
    private readonly claims: ClaimsService,
    private readonly context: Context,
  ) {}

  /** Returns the request's id, which is the first one's if the call is a repeat. */
  async open(
    { id, participantId, channel, form, findings, receipt }: NewRequest,
    tx: Transaction,
  ): Promise<string> {
    await this.requests.takeTurn(participantId, tx);
    if (!(await this.idempotency.record(receipt, id, tx)))
      return (await this.idempotency.earlier(receipt, tx)) ?? id;

    const [{ number }] = await tx.db.query<[{ number: string }]>(
      `SELECT nextval('request_numbers') AS number`,
    );
    const submittedBy = actor.nullable().parse(tx.cause.actor);
    const duty = dutyOfSender(channel, form.content.kind);
    const request = tx.db.create(ChangeRequest, {
      id,
      reference: `CR-${this.context.calendar.dateOf(tx.now).slice(0, 4)}-${number.padStart(5, '0')}`,
      kind: form.content.kind,
      channel,
      status: 'open',
      participantId,
      submittedBy,
      submittedAt: tx.now,
      revision: 1,
      appointmentFirst: form.content.kind === 'certificate-reissue',
      correlationId: correlationId(),
      duties: submittedBy && duty ? { [submittedBy.id]: duty } : {},
      evaluatedBy: channel === 'paper' ? submittedBy : null,
      ...fieldsOf(form, findings, channel),
    });
    await tx.db.insert(ChangeRequest, request);

    const { title, clause } = requestKinds[request.kind];
    const how = channel === 'paper' ? 'recorded from a signed paper form, and so evaluated' : 'submitted';
    const details = { kind: request.kind, channel, after: form };
    await this.timeline.tell(
      request,
      'request.submitted',
      { summary: `${title} for ${request.about} was ${how}.`, clause, details },
      tx,
    );
    await this.fileParticulars(request, form, findings, tx);
    return id;
  }

  /** Replaces a returned request's form. Its approval and its evaluation go with the old one. */
  async revise(request: ChangeRequest, form: Form, findings: Findings, tx: Transaction): Promise<void> {
    const fields = { ...fieldsOf(form, findings, request.channel), revision: request.revision + 1 };
    await tx.db.update(ChangeRequest, request.id, fields);
    await tx.db.delete(Share, { requestId: request.id });
    await this.fileParticulars(Object.assign(request, fields), form, findings, tx);
  }

  private async fileParticulars(
    request: ChangeRequest,
    form: Form,
    { subjects, claims }: Findings,
    tx: Transaction,
  ): Promise<void> {
    const { id: requestId } = request;
    await this.attachments.attach(requestId, form.attachmentIds, tx);
    await tx.db.insert(
      Share,
      subjects.map((subject, position) => ({
        ...subject,
        requestId,
        position,
        status: 'open' as const,
        stage: 'waiting' as const,
      })),
    );
    if (request.channel === 'paper') await this.succession.takePlaceOfStranded(request, subjects, claims, tx);
    await this.claims.stake(requestId, claims, tx);
    if (isFollowUp(request)) return;
    await this.conflicts.makeWayFor(request, subjects, tx);
    await this.holders.requireHolders(request, tx);
    const ground = groundReportedBy(request);
    if (ground) await this.reports.file(request, ground, subjects, tx);
  }
}

function fieldsOf(
  { content, remarks, paper }: Form,
  { participantName, about, changes, signedBySignatory }: Findings,
  channel: Channel,
) {
  return {
    content,
    participantName,
    about,
    changes,
    remarks: remarks ?? null,
    urgent: requestKinds[content.kind].alwaysUrgent || groundReportedBy({ content, channel }) !== undefined,
    initials: paper?.initials ?? [],
    approvedBy: paper?.signedBy ?? null,
    signedBySignatory: signedBySignatory ?? null,
  };
}
