import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, type Input, type Principal, type RequestFacts } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { found, maySee } from '@nross/policy';
import { Repository } from 'typeorm';
import { ChangeRequest } from './request.entity';
import { Share } from './share.entity';

/** The record of requests, which the other features read and move on. */
@Injectable()
export class RequestsService {
  constructor(
    @InjectRepository(ChangeRequest) private readonly requests: Repository<ChangeRequest>,
    @InjectRepository(Share) private readonly shares: Repository<Share>,
  ) {}

  async visible(id: string, caller: Principal): Promise<ChangeRequest> {
    const request = await this.requests.findOneBy({ id });
    return found(request && maySee(caller, request.participantId) ? request : null, 'request');
  }

  /** Whatever moves a request, its shares or its tasks on takes this lock first. */
  async lock(id: string, { db }: Transaction): Promise<ChangeRequest> {
    return found(
      await db.findOne(ChangeRequest, { where: { id }, lock: { mode: 'for_no_key_update' } }),
      'request',
    );
  }

  sharesOf(requestId: string, tx?: Transaction): Promise<Share[]> {
    const shares = tx?.db.getRepository(Share) ?? this.shares;
    return shares.find({ where: { requestId }, order: { position: 'ASC' } });
  }

  @Handles(activities.readDossier)
  async factsOf({ requestId, kind }: Input<typeof activities.readDossier>): Promise<RequestFacts> {
    const { id, channel, participantId, content, initials, correlationId } = found(
      await this.requests.findOneBy({ id: requestId, kind }),
      'request',
    );
    const shares = await this.sharesOf(id);
    return {
      ...{ id, channel, participantId, content, initials, correlationId: correlationId ?? undefined },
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
