import { Injectable } from '@nestjs/common';
import { api, type Input, type RequestContent, type Subject } from '@nross/contracts';
import { Handles, scopeOf, type Caller, type Transaction } from '@nross/platform';
import { conflictBetween, enforce, holdsAny, Refusal, requestKinds } from '@nross/policy';
import { ClosureService } from '../closure/closure.service';
import type { ChangeRequest } from '../requests/request.entity';
import { RequestsService } from '../requests/requests.service';
import { StrandingService } from '../stranding/stranding.service';
import { aimsOfShare } from './aims';

/** Applies the policy's table of conflicts when a form is filed. */
@Injectable()
export class ConflictsService {
  constructor(
    private readonly requests: RequestsService,
    private readonly closure: ClosureService,
    private readonly stranding: StrandingService,
  ) {}

  /** Lets a form say beforehand which users it cannot be about, and what it would take over. */
  @Handles(api.listClaimedUsers)
  async list({ participantId }: Input<typeof api.listClaimedUsers>, caller: Caller) {
    scopeOf(caller, participantId);
    const stranded = holdsAny(caller, ['user-administrator'])
      ? await this.stranding.strandedNow(participantId)
      : [];
    const items = (await this.requests.goingShares(participantId)).map(({ request, ...share }) => ({
      ...{ userId: share.userId, requestId: request.id, reference: request.reference },
      aims: aimsOfShare(request, share),
      mayReplace:
        share.stage === 'waiting' &&
        stranded.some(
          ({ requestId, userId }) => requestId === request.id && share.userId === (userId ?? share.userId),
        ),
    }));
    // An expiry holds up nothing that a person would ask for.
    return { items: items.filter(({ aims }) => !aims.includes('expire')) };
  }

  /** Refuses a form that must wait for another request, and otherwise ends the shares that it takes over. */
  async makeWayFor(request: ChangeRequest, subjects: Subject[], tx: Transaction): Promise<void> {
    const userIds = subjects.map(({ userId }) => userId);
    const others = (await this.requests.goingShares(request.participantId, userIds, tx))
      .filter(({ requestId }) => requestId !== request.id)
      .map(({ request: first, ...share }) => {
        const second = aimsOfShare(request, { userId: share.userId, stage: 'waiting' });
        return { ...share, request: first, conflict: conflictBetween(aimsOfShare(first, share), second) };
      });

    enforce(
      ...userIds.map((userId, index) => {
        const first = others.find((other) => other.userId === userId && other.conflict === 'waits');
        if (!first) return undefined;
        const { reference, kind } = first.request;
        const detail = `${reference} (${requestKinds[kind].title}) is already open for ${first.name}.`;
        return new Refusal('already-requested', detail, {
          field: fieldOfUser(request.content, index),
          clause: 'B.4.3.2',
        });
      }),
    );
    const reason = `${request.reference} (${requestKinds[request.kind].title}) takes its place.`;
    for (const { request: first, userId, conflict } of others)
      if (conflict === 'takes-over')
        await this.closure.stopShare(first, userId, { outcome: 'overtaken', reason }, tx);
  }
}

function fieldOfUser(content: RequestContent, index: number): string {
  if ('userIds' in content) return `content.userIds.${index}`;
  return 'users' in content ? `content.users.${index}.userId` : 'content.userId';
}
