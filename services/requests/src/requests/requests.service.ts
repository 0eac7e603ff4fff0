import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, type Input, type Principal, type RequestFacts } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { found } from '@nross/policy';
import { Any, IsNull, Repository, type SelectQueryBuilder } from 'typeorm';
import { contentStillAsked } from './content';
import { ChangeRequest } from './request.entity';
import { Share } from './share.entity';
import { isVisibleTo } from './visibility';

export type OpenShare = Share & { request: ChangeRequest };

/** The record of requests, which the other features read and move on. */
@Injectable()
export class RequestsService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly requests: Repository<ChangeRequest>,
    @InjectRepository(Share) private readonly shares: Repository<Share>,
  ) {}

  async visible(id: string, caller: Principal): Promise<ChangeRequest> {
    const request = await this.requests.findOneBy({ id });
    return found(request && isVisibleTo(caller, request) ? request : null, 'request');
  }

  /** One participant's paperwork changes in turn, since one request can end another. This comes before any other lock. */
  async takeTurn(participantId: string, { db }: Transaction): Promise<void> {
    await db.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [`paperwork/${participantId}`]);
  }

  /** Whatever moves a request, its shares or its tasks on reads the request through this. */
  async lock(id: string, tx: Transaction): Promise<ChangeRequest> {
    const { participantId } = found(
      await tx.db.findOne(ChangeRequest, { where: { id }, select: { id: true, participantId: true } }),
      'request',
    );
    await this.takeTurn(participantId, tx);
    return tx.db.findOneOrFail(ChangeRequest, { where: { id }, lock: { mode: 'for_no_key_update' } });
  }

  /** The shares that are under way in a participant's open requests, oldest first: everyone's, or these users'. */
  async goingShares(participantId: string, userIds?: string[], tx?: Transaction): Promise<OpenShare[]> {
    const rows = (tx?.db.getRepository(Share) ?? this.shares)
      .createQueryBuilder('s')
      .innerJoinAndMapOne('s.request', ChangeRequest, 'r', 'r.id = s.requestId')
      .where({ status: 'open', stop: IsNull(), ...(userIds && { userId: Any(userIds) }) })
      .andWhere(`r.participantId = :participantId AND r.status = 'open' AND r.stop IS NULL`, {
        participantId,
      })
      .orderBy('r.reference');
    return (rows as SelectQueryBuilder<OpenShare>).getMany();
  }

  sharesOf(requestId: string, tx?: Transaction): Promise<Share[]> {
    const shares = tx?.db.getRepository(Share) ?? this.shares;
    return shares.find({ where: { requestId }, order: { position: 'ASC' } });
  }

  @Handles(activities.readDossier)
  async factsOf({ requestId, kind }: Input<typeof activities.readDossier>): Promise<RequestFacts> {
    const { id, channel, participantId, content, initials, appointmentFirst, evaluatedBy, correlationId } =
      found(await this.requests.findOneBy({ id: requestId, kind }), 'request');
    const shares = await this.sharesOf(id);
    return {
      ...{ id, channel, participantId, initials, correlationId: correlationId ?? undefined },
      evaluatedBy: evaluatedBy ?? undefined,
      appointmentFirst,
      content: contentStillAsked(content, shares),
      subjects: shares.map(({ userId, name, username, certificateSerial }) => ({
        userId,
        name,
        username,
        certificateSerial,
      })),
      finished: shares.filter(({ status }) => status !== 'open').map(({ userId }) => userId),
    };
  }

  @Handles(activities.recordUsername)
  async recordUsername(
    { requestId, userId, username }: Input<typeof activities.recordUsername>,
    { db }: Transaction,
  ) {
    await db.update(Share, { requestId, userId }, { username });
  }
}
