import { Injectable } from '@nestjs/common';
import {
  actor,
  lookups,
  workflowFor,
  requestWorkflowId,
  type Findings,
  type Form,
  type Receipt,
} from '@nross/contracts';
import { correlationId, Every, Peers, Store, type Transaction, WorkflowClient } from '@nross/platform';
import { endangersKey, requestKinds, type Channel } from '@nross/policy';
import { attach } from '../attachments/attachments';
import { Calendars } from '../calendars';
import { earlierCall, recordCall } from './calls';
import { stakeClaims } from './claims';
import { ChangeRequest, RequestSubject } from './request.entity';
import { tell } from './timeline';

export interface NewRequest {
  id: string;
  participantId: string;
  channel: Channel;
  form: Form;
  findings: Findings;
  receipt: Receipt;
}

/** Puts examined forms on record, and starts their workflows. */
@Injectable()
export class Filing {
  constructor(
    private readonly store: Store,
    private readonly peers: Peers,
    private readonly workflows: WorkflowClient,
    private readonly calendars: Calendars,
  ) {}

  /** Returns the request's id, which is the first one's if the call is a repeat. */
  async open(
    { id, participantId, channel, form, findings, receipt }: NewRequest,
    tx: Transaction,
  ): Promise<string> {
    if (!(await recordCall(receipt, id, tx))) return (await earlierCall(receipt, tx.db)) ?? id;

    const [{ number }] = await tx.db.query<[{ number: string }]>(
      `SELECT nextval('request_numbers') AS number`,
    );
    const submittedBy = actor.nullable().parse(tx.cause.actor);
    const request = tx.db.create(ChangeRequest, {
      id,
      reference: `CR-${this.calendars.usual.dateOf(tx.now).slice(0, 4)}-${number.padStart(5, '0')}`,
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
    await tell(
      request,
      'request.submitted',
      { summary: `${title} for ${request.about} was ${how}.`, clause, details },
      tx,
    );
    await this.fileParts(request, form, findings, tx);
    return id;
  }

  /** Replaces a returned request's form. Its approval and its evaluation go with the old one. */
  async revise(request: ChangeRequest, form: Form, findings: Findings, tx: Transaction): Promise<void> {
    const fields = { ...fieldsOf(form, findings), revision: request.revision + 1 };
    await tx.db.update(ChangeRequest, request.id, fields);
    await tx.db.delete(RequestSubject, { requestId: request.id });
    await this.fileParts(Object.assign(request, fields), form, findings, tx);
  }

  async start({ id, kind }: Pick<ChangeRequest, 'id' | 'kind'>): Promise<void> {
    await this.workflows.start(workflowFor(kind), requestWorkflowId(id), id);
    await this.store.db.update(ChangeRequest, id, { started: true });
  }

  /** A request that was filed while Temporal was down, or just before a crash, starts here. */
  @Every(5)
  async startWaiting(): Promise<void> {
    for (const request of await this.store.db.findBy(ChangeRequest, { started: false, status: 'open' }))
      await this.start(request);
  }

  private async fileParts(
    request: ChangeRequest,
    form: Form,
    { subjects, claims }: Findings,
    tx: Transaction,
  ): Promise<void> {
    const { id: requestId } = request;
    await attach(requestId, form.attachmentIds, tx);
    await tx.db.insert(
      RequestSubject,
      subjects.map((subject, position) => ({ ...subject, requestId, position, status: 'open' as const })),
    );
    await stakeClaims(requestId, claims, tx);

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
