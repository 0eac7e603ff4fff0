import { Injectable } from '@nestjs/common';
import {
  api,
  lookups,
  messages,
  requestWorkflowId,
  type Input,
  type Receipt,
  type RequestContent,
} from '@nross/contracts';
import { Context, Handles, Peers, scopeOf, Store, WorkflowClient, type Caller } from '@nross/platform';
import { channelFor, enforce, found, mayReport, maySee, Refusal } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Examiner } from '../examination/examiner';
import { earlierCall, receiptFor, unlessRepeated } from './calls';
import { Filing, type NewRequest } from './filing';
import { RequestViews, whyNotWithdraw } from './request-views';
import { ChangeRequest, subjectsOf } from './request.entity';
import { sendUpdate } from './updates';

/** How people open requests, and take them back. */
@Injectable()
export class Submissions {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly peers: Peers,
    private readonly workflows: WorkflowClient,
    private readonly examiner: Examiner,
    private readonly filing: Filing,
    private readonly views: RequestViews,
  ) {}

  @Handles(api.submitRequest)
  submit(input: Input<typeof api.submitRequest>, caller: Caller) {
    const { participantId: named, ...form } = input;
    return this.open(receiptFor(caller, input), caller, () => {
      const isNew = form.content.kind === 'participant-onboarding';
      if (isNew && named)
        throw new Refusal('invalid-input', 'A new participant has no id yet.', { field: 'participantId' });
      const participantId = isNew ? randomUUID() : (scopeOf(caller, named) ?? caller.participantId);
      return Promise.resolve({ participantId, channel: channelFor(caller, form.paper !== undefined), form });
    });
  }

  @Handles(api.reportToken)
  report(input: Input<typeof api.reportToken>, caller: Caller) {
    const { userId, ground, remarks } = input;
    return this.open(receiptFor(caller, input), caller, async () => {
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
    const receipt = receiptFor(by, input);
    await unlessRepeated(receipt, this.store.db, async () => {
      const request = await this.views.visible(requestId, by);
      enforce(whyNotWithdraw(by, request, await subjectsOf(this.store.db, requestId)));
      if (!request.started) await this.filing.start(request);
      const withdrawal = { requestId, by, reason, receipt };
      await sendUpdate(this.workflows, requestWorkflowId(requestId), messages.withdraw, withdrawal, () =>
        this.store.db.existsBy(ChangeRequest, { id: requestId, status: 'open' }),
      );
    });
    return this.views.get({ requestId }, by);
  }

  private async open(
    receipt: Receipt,
    actor: Caller,
    prepare: () => Promise<Pick<NewRequest, 'participantId' | 'channel' | 'form'>>,
  ) {
    let requestId = await earlierCall(receipt, this.store.db);
    if (!requestId) {
      const draft = await prepare();
      const findings = await this.examiner.examine(draft, actor);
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
      await this.filing.start({ id, kind });
      await this.workflows.update(requestWorkflowId(id), messages.settle, 'first');
    } catch (err) {
      this.context.log.warn({ err, requestId: id }, 'A request is on record, but not yet under way');
    }
  }
}
