import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, api, lookups, type Input } from '@nross/contracts';
import { brokenConstraint, Handles, Transaction, type Caller } from '@nross/platform';
import { found, isOfficer, Refusal } from '@nross/policy';
import { Any, Not, Repository } from 'typeorm';
import { GroupFunction } from './group-function.entity';
import { GroupProfile } from './group-profile.entity';
import { Group } from './group.entity';
import { Member } from './member.entity';
import { NrossFunction } from './nross-function.entity';

/** Group profiles, one for each investor type (C.2). */
@Injectable()
export class GroupsService {
  constructor(
    @InjectRepository(GroupProfile) private readonly groups: Repository<GroupProfile>,
    @InjectRepository(NrossFunction) private readonly functions: Repository<NrossFunction>,
    @InjectRepository(Member) private readonly members: Repository<Member>,
  ) {}

  @Handles(lookups.findGroups)
  async all() {
    return {
      groups: await this.groups.find({ order: { name: 'ASC' } }),
      functions: await this.functions.find({ order: { code: 'ASC' } }),
    };
  }

  @Handles(api.listGroups)
  async list(_: unknown, caller: Caller) {
    const { groups, functions } = await this.all();
    const investorTypes = groups.flatMap(({ code, name }) => (code === 'treasury' ? [] : { code, name }));
    if (isOfficer(caller)) return { groups, functions, investorTypes };
    const member = await this.members.findOneBy({ participantId: caller.participantId });
    return { groups: groups.filter(({ code }) => code === member?.groupCode), functions, investorTypes };
  }

  @Handles(activities.saveGroup)
  async save({ group: { newFunctions, ...group } }: Input<typeof activities.saveGroup>, tx: Transaction) {
    const { code, name, letter, functions } = group;
    const before = await tx.db.findOneBy(GroupProfile, { code });
    await tx.db.createQueryBuilder().insert().into(NrossFunction).values(newFunctions).orIgnore().execute();
    for (const added of newFunctions) {
      if (await tx.db.existsBy(NrossFunction, added)) continue;
      throw new Refusal('already-exists', `The catalogue has ${added.code} already, under another name.`, {
        clause: 'C.2',
      });
    }
    await tx.db
      .createQueryBuilder()
      .insert()
      .into(Group)
      .values({ code, name, letter })
      .orUpdate(['name'], ['code'])
      .execute()
      .catch((error: unknown) => {
        if (brokenConstraint(error) !== 'one_group_per_letter') throw error;
        throw new Refusal('already-exists', `Another group has the letter ${letter}.`, { clause: 'B.2.2.2' });
      });
    await tx.db.delete(GroupFunction, { groupCode: code, functionCode: Not(Any(functions)) });
    const open = functions.map((functionCode) => ({ groupCode: code, functionCode }));
    await tx.db.createQueryBuilder().insert().into(GroupFunction).values(open).orIgnore().execute();
    await tx.publish('group.saved', {
      summary: `The ${name} group profile was ${before ? 'changed' : 'created'}.`,
      clause: 'C.1.1.2',
      subject: `group/${code}`,
      details: { before, after: group },
    });
  }

  @Handles(activities.joinGroup)
  async join({ participantId, groupCode, madeBy }: Input<typeof activities.joinGroup>, tx: Transaction) {
    const { name, letter } = found(await tx.db.findOneBy(GroupProfile, { code: groupCode }), 'group profile');
    await tx.db.insert(Member, { participantId, groupCode });
    const summary = `The participant was given the ${name} group profile.`;
    await tx.publish('group.joined', {
      summary,
      clause: 'A.2.2',
      actor: madeBy,
      participantId,
      details: { after: { groupCode } },
    });
    return { letter };
  }

  @Handles(activities.readLetter)
  async letterOf({ groupCode: code }: Input<typeof activities.readLetter>) {
    return found(await this.groups.findOneBy({ code }), 'group profile').letter;
  }

  @Handles(activities.leaveGroup)
  async leave({ participantId }: Input<typeof activities.leaveGroup>, tx: Transaction) {
    await tx.db.delete(Member, { participantId });
    const summary = 'The participant’s profile, and those of its users, were removed.';
    await tx.publish('group.left', { summary, clause: 'C.3.2', participantId });
  }
}
