import { Injectable } from '@nestjs/common';
import { actor, lookups, type Findings, type Form, type Receipt } from '@nross/contracts';
import { Context, correlationId, Peers, type Transaction } from '@nross/platform';
import { endangersKey, requestKinds, type Channel } from '@nross/policy';
import { AttachmentsService } from '../attachments/attachments.service';
import { ClaimsService } from '../claims/claims.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { ChangeRequest } from '../requests/request.entity';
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
    private readonly idempotency: IdempotencyService,
    private readonly timeline: TimelineService,
    private readonly attachments: AttachmentsService,
    private readonly claims: ClaimsService,
    private readonly context: Context,
    private readonly peers: Peers,
  ) {}

  /** Returns the request's id, which is the first one's if the call is a repeat. */
  async open(
    { id, participantId, channel, form, findings, receipt }: NewRequest,
    tx: Transaction,
  ): Promise<string> {
    if (!(await this.idempotency.record(receipt, id, tx)))
      return (await this.idempotency.earlier(receipt, tx)) ?? id;

    const [{ number }] = await tx.db.query<[{ number: string }]>(
      `SELECT nextval('request_numbers') AS number`,
    );
    const submittedBy = actor.nullable().parse(tx.cause.actor);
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
      correlationId: correlationId(),
      duties: submittedBy ? { [submittedBy.id]: channel === 'paper' ? 'evaluate' : 'prepare' } : {},
      ...fieldsOf(form, findings),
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
    const fields = { ...fieldsOf(form, findings), revision: request.revision + 1 };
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
      subjects.map((subject, position) => ({ ...subject, requestId, position, status: 'open' as const })),
    );
    await this.claims.stake(requestId, claims, tx);

    // B.4.3.5. This comes before the commit: a block without a request is safer than a request without its block.
    if (request.urgent && tx.cause.actor) {
      const serials = subjects.flatMap(({ certificateSerial }) => certificateSerial ?? []);
      await this.peers.ask(lookups.blockCertificates, { serials, requestId, actor: tx.cause.actor });
    }
  }
}

function fieldsOf({ content, remarks, paper }: Form, { participantName, about, changes }: Findings) {
  return {
    content,
    participantName,
    about,
    changes,
    remarks: remarks ?? null,
    urgent: 'ground' in content && endangersKey(content.ground),
    initials: paper?.initials ?? [],
    approvedBy: paper?.signedBy ?? null,
  };
}
