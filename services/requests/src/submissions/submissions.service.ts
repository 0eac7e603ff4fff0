import { Injectable } from '@nestjs/common';
import { api, lookups, type Input, type Receipt, type RequestContent } from '@nross/contracts';
import { Handles, Peers, scopeOf, Store, type Caller } from '@nross/platform';
import {
  channelFor,
  enforce,
  found,
  mayReport,
  maySee,
  Refusal,
  type ParticipantStatus,
  type ReportGround,
} from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { ExaminationService } from '../examination/examination.service';
import { FilingService, type NewRequest } from '../filing/filing.service';
import { FollowUpsService } from '../follow-ups/follow-ups.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { enrolmentIn } from '../kinds/kinds';
import { RequestViewsService } from '../views/request-views.service';
import { WorkflowsService } from '../workflows/workflows.service';

/** How people open requests. */
@Injectable()
export class SubmissionsService {
  constructor(
    private readonly followUps: FollowUpsService,
    private readonly idempotency: IdempotencyService,
    private readonly examination: ExaminationService,
    private readonly filing: FilingService,
    private readonly workflows: WorkflowsService,
    private readonly views: RequestViewsService,
    private readonly store: Store,
    private readonly peers: Peers,
  ) {}

  @Handles(api.submitRequest)
  submit(input: Input<typeof api.submitRequest>, caller: Caller) {
    const { participantId: named, ...form } = input;
    return this.open(this.idempotency.receiptFor(caller, input), caller, () => {
      const isNew = enrolmentIn(form.content)?.participant !== undefined;
      if (isNew && named)
        throw new Refusal('invalid-input', 'A new participant has no id yet.', { field: 'participantId' });
      const participantId = isNew ? randomUUID() : (scopeOf(caller, named) ?? caller.participantId);
      return Promise.resolve({ participantId, channel: channelFor(caller, form.paper !== undefined), form });
    });
  }

  @Handles(api.reportToken)
  report(input: Input<typeof api.reportToken>, caller: Caller) {
    const { userId, ground, remarks } = input;
    return this.open(this.idempotency.receiptFor(caller, input), caller, async () => {
      const user = (await this.peers.ask(lookups.findUser, { userId }))?.user;
      const { participantId } = found(user && maySee(caller, user.participantId) ? user : null, 'user');
      enforce(mayReport(caller, userId, ground));

      const { status } = found(
        await this.peers.ask(lookups.findParticipant, { participantId }),
        'participant',
      );
      const content = contentOfReport(userId, ground, status);
      return { participantId, channel: 'report', form: { content, remarks, attachmentIds: [] } };
    });
  }

  private async open(
    receipt: Receipt,
    actor: Caller,
    prepare: () => Promise<Pick<NewRequest, 'participantId' | 'channel' | 'form'>>,
  ) {
    let requestId = await this.idempotency.earlier(receipt);
    if (!requestId) {
      const draft = await prepare();
      const findings = await this.examination.examine(draft, actor);
      requestId = await this.store.transaction({ actor }, (tx) =>
        this.filing.open({ ...draft, id: randomUUID(), findings, receipt }, tx),
      );
      await this.workflows.getUnderWay({ id: requestId, kind: draft.form.content.kind });
      await this.followUps.catchUp(draft.participantId);
    }
    return this.views.get({ requestId }, actor);
  }
}

function contentOfReport(userId: string, ground: ReportGround, status: ParticipantStatus): RequestContent {
  // B.4.5.1.4.4: a disabled participant gets no new certificate, so its report ends with the revocation.
  if (status !== 'active' || ground === 'resigned' || ground === 'transferred')
    return {
      kind: 'certificate-revocation',
      userIds: [userId],
      ground: ground === 'shared' ? 'compromised' : ground,
    };
  return ground === 'lost'
    ? { kind: 'token-replacement', userId, ground }
    : { kind: 'certificate-reissue', userId, ground };
}
