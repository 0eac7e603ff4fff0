import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input, type Principal, type User } from '@nross/contracts';
import { Handles, Peers, type Caller } from '@nross/platform';
import { areNamesakes, found, fullName, isOfficer, Refusal, treasuryId } from '@nross/policy';
import { Repository } from 'typeorm';
import { isUnderReview } from '../examination/outlook.service';
import { enrolmentIn } from '../kinds/kinds';
import type { ChangeRequest } from '../requests/request.entity';
import { isGoing, Share } from '../requests/share.entity';

export interface Namesake {
  /** The user who is being enrolled. */
  of: Share;
  user: User;
  confirmed: boolean;
}

/** Finds the person who is being enrolled a second time, and lets the evaluator say so (C.1.1). */
@Injectable()
export class NamesakesService {
  constructor(
    @InjectRepository(Share) private readonly shares: Repository<Share>,
    private readonly peers: Peers,
  ) {}

  /** Among those who could act on the same requests: the participant's users, and BTr's. Only BTr is told. */
  async in(request: ChangeRequest, shares: Share[], reader: Principal): Promise<Namesake[]> {
    const newcomers = enrolmentIn(request.content)?.users;
    if (!newcomers || !isOfficer(reader) || !isUnderReview(request, shares)) return [];
    const rolls = await Promise.all(
      [...new Set([request.participantId, treasuryId])].map((participantId) =>
        this.peers.ask(lookups.findRoll, { participantId }),
      ),
    );
    const users = rolls.flatMap((roll) => roll?.users ?? []).filter(({ status }) => status === 'active');
    return shares.filter(isGoing).flatMap((share) => {
      const newcomer = found(newcomers[share.position], 'user');
      return users
        .map((user) => ({ of: share, user, confirmed: user.otherAccounts?.includes(share.userId) ?? false }))
        .filter(({ user, confirmed }) => confirmed || areNamesakes(user, newcomer));
    });
  }

  @Handles(api.confirmSamePerson)
  async confirm({ userId, otherUserId }: Input<typeof api.confirmSamePerson>, actor: Caller) {
    if (userId === otherUserId)
      throw new Refusal('invalid-input', 'Name two different accounts.', { field: 'otherUserId' });
    const user = (await this.peers.ask(lookups.findUser, { userId }))?.user;
    const { name, requestId } = user
      ? { name: `${fullName(user)} (${user.username})`, requestId: null }
      : found(await this.shares.findOneBy({ userId, status: 'open' }), 'user');
    await this.peers.ask(lookups.joinAccounts, { userId, name, otherUserId, requestId, actor });
  }
}
