import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { lookups } from '@nross/contracts';
import { Handles } from '@nross/platform';
import { actingAuditors, fullName, nameKey, treasuryId, type Role } from '@nross/policy';
import { ArrayContains, Not, Repository } from 'typeorm';
import { Participant } from '../participants/participant.entity';
import { User } from '../users/user.entity';

/** Finds what an earlier version, an import or a leaver has left against today's rules. It all keeps working. */
@Injectable()
export class IrregularitiesService {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    @InjectRepository(Participant) private readonly participants: Repository<Participant>,
  ) {}

  @Handles(lookups.findIrregularities)
  async find() {
    const officers = await this.users.findBy({ participantId: treasuryId });
    const participants = await this.participants.find({
      where: { id: Not(treasuryId), status: Not('terminated') },
      order: { name: 'ASC', shortName: 'ASC' },
    });
    const keys = participants.map(({ name }) => nameKey(name));
    const isShared = (key: string) => keys.indexOf(key) !== keys.lastIndexOf(key);
    return {
      actingAuditors: actingAuditors(officers).map((one) => `${fullName(one)} (${one.username})`),
      withoutAdmin: (await this.without('participant-admin', participants)).map(labelOf),
      withoutSignatory: (await this.without('signatory', participants)).map(labelOf),
      sharedNames: participants.filter(({ name }) => isShared(nameKey(name))).map(labelOf),
    };
  }

  private async without(role: Role, participants: Participant[]): Promise<Participant[]> {
    const holders = await this.users.findBy({ status: 'active', roles: ArrayContains([role]) });
    const served = new Set(holders.map(({ participantId }) => participantId));
    return participants.filter(({ id }) => !served.has(id));
  }
}

const labelOf = ({ name, shortName }: Participant) => `${name} (${shortName})`;
