import { Injectable } from '@nestjs/common';
import { activities, api, lookups, type Input } from '@nross/contracts';
import { brokenConstraint, Handles, Store, Transaction, type Caller } from '@nross/platform';
import { found, isOfficer, Refusal } from '@nross/policy';
import { GroupProfile, Member, NrossFunction } from './entities';

/** Group profiles, one for each investor type (C.2). */
@Injectable()
export class Groups {
  constructor(private readonly store: Store) {}

  @Handles(lookups.findGroups)
  async all() {
    const { db } = this.store;
    return {
      groups: await db.find(GroupProfile, { order: { name: 'ASC' } }),
      functions: await db.find(NrossFunction, { order: { code: 'ASC' } }),
    };
  }

  @Handles(api.listGroups)
  async list(_: unknown, caller: Caller) {
    const { groups, functions } = await this.all();
    if (isOfficer(caller)) return { groups, functions };
    const member = await this.store.db.findOneBy(Member, { participantId: caller.participantId });
    return { groups: groups.filter(({ code }) => code === member?.groupCode), functions };
  }

  @Handles(activities.saveGroup)
  async save({ group: { newFunctions, ...group } }: Input<typeof activities.saveGroup>, tx: Transaction) {
    const { code, name, letter, functions } = group;
    const before = await tx.db.findOneBy(GroupProfile, { code });
    await tx.db.createQueryBuilder().insert().into(NrossFunction).values(newFunctions).orIgnore().execute();
    await tx.db
      .query('INSERT INTO groups VALUES ($1, $2, $3) ON CONFLICT (code) DO UPDATE SET name = $2', [
        code,
        name,
        letter,
      ])
      .catch((error: unknown) => {
        if (brokenConstraint(error) !== 'one_group_per_letter') throw error;
        throw new Refusal('already-exists', `Another group has the letter ${letter}.`, { clause: 'B.2.2.2' });
      });
    await tx.db.query('DELETE FROM group_functions WHERE group_code = $1 AND function_code <> ALL ($2)', [
      code,
      functions,
    ]);
    await tx.db.query('INSERT INTO group_functions SELECT $1, unnest($2::text[]) ON CONFLICT DO NOTHING', [
      code,
      functions,
    ]);
    await tx.publish('group.saved', {
      summary: `The ${name} group profile was ${before ? 'changed' : 'created'}.`,
      clause: 'C.1.1.2',
      subject: `group/${code}`,
      details: { before, after: group },
    });
  }

  @Handles(activities.joinGroup)
  async join({ participantId, groupCode }: Input<typeof activities.joinGroup>, tx: Transaction) {
    const { name, letter } = found(await tx.db.findOneBy(GroupProfile, { code: groupCode }), 'group profile');
    await tx.db.insert(Member, { participantId, groupCode });
    const summary = `The participant was given the ${name} group profile.`;
    await tx.publish('group.joined', {
      summary,
      clause: 'A.2.2',
      participantId,
      details: { after: { groupCode } },
    });
    return { letter };
  }

  @Handles(activities.leaveGroup)
  async leave({ participantId }: Input<typeof activities.leaveGroup>, tx: Transaction) {
    await tx.db.delete(Member, { participantId });
    const summary = 'The participant’s profile, and those of its users, were removed.';
    await tx.publish('group.left', { summary, clause: 'C.3.2', participantId });
  }
}
