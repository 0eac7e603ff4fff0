import { Injectable } from '@nestjs/common';
import { api, lookups, type Input, type Receipt, type RequestContent } from '@nross/contracts';
import { Context, Handles, Peers, scopeOf, Store, type Caller } from '@nross/platform';
import { channelFor, enforce, found, mayReport, maySee, Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { ExaminationService } from '../examination/examination.service';
import { FilingService, type NewRequest } from '../filing/filing.service';
import { IdempotencyService } from '../idempotency/idempotency.service';
import { enrolmentIn } from '../kinds/kinds';
import { RequestsService } from '../requests/requests.service';
import { whyNotWithdraw } from '../requests/withdrawal';
import { RequestViewsService } from '../views/request-views.service';
import { WorkflowsService } from '../workflows/workflows.service';

/** How people open requests, and take them back. */
@Injectable()
export class SubmissionsService {
  constructor(
    private readonly requests: RequestsService,
    private readonly idempotency: IdempotencyService,
    private readonly examination: ExaminationService,
    private readonly filing: FilingService,
    private readonly workflows: WorkflowsService,
    private readonly views: RequestViewsService,
    private readonly store: Store,
    private readonly context: Context,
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
      enforce(mayReport(caller, userId));

      const { status } = found(
        await this.peers.ask(lookups.findParticipant, { participantId }),
        'participant',
      );
      // B.4.5.1.4.4: a disabled participant gets no new certificate, so its report ends with the revocation.
      const content: RequestContent =
        status !== 'active'
          ? {
              kind: 'certificate-revocation',
              userIds: [userId],
              ground: ground === 'lost' ? ground : 'compromised',
            }
          : ground === 'lost'
            ? { kind: 'token-replacement', userId, ground }
            : { kind: 'certificate-reissue', userId, ground };
      return { participantId, channel: 'report', form: { content, remarks, attachmentIds: [] } };
    });
  }

  @Handles(api.withdrawRequest)
  async withdraw(input: Input<typeof api.withdrawRequest>, by: Caller) {
    const { requestId, reason } = input;
    const receipt = this.idempotency.receiptFor(by, input);
    await this.idempotency.unlessRepeated(receipt, async () => {
      const request = await this.requests.visible(requestId, by);
      enforce(whyNotWithdraw(by, request, await this.requests.sharesOf(requestId)));
      if (!request.started) await this.workflows.start(request);
      await this.workflows.withdraw({ requestId, by, reason, receipt });
    });
    return this.views.get({ requestId }, by);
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
      await this.getUnderWay(requestId, draft.form.content);
    }
    return this.views.get({ requestId }, actor);
  }

  /** The request is on record, so it is accepted even if its workflow has to start later. */
  private async getUnderWay(id: string, { kind }: RequestContent): Promise<void> {
    try {
      await this.workflows.start({ id, kind });
      await this.workflows.untilSettled(id);
    } catch (err) {
      this.context.log.warn({ err, requestId: id }, 'A request is on record, but not yet under way');
    }
  }
}
