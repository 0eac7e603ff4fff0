import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, api, lookups, type Actor, type Input } from '@nross/contracts';
import { Handles, paged, scopeOf, Store, Transaction, type Caller } from '@nross/platform';
import { found, isOfficer, holdsAny, Refusal } from '@nross/policy';
import { Any, Repository } from 'typeorm';
import { GroupFunction } from '../groups/group-function.entity';
import { GroupProfile } from '../groups/group-profile.entity';
import { Member } from '../groups/member.entity';
import { Grant } from './grant.entity';
import { IndividualProfile } from './individual-profile.entity';
import { Profile } from './profile.entity';

/** Individual profiles (C.1.2.1, C.5). */
@Injectable()
export class ProfilesService {
  private readonly findGrant: (key: string) => Promise<object | undefined>;

  constructor(
    @InjectRepository(IndividualProfile) private readonly profiles: Repository<IndividualProfile>,
    store: Store,
  ) {
    // Every decision on access asks this, so it is SQL.
    this.findGrant = store.reader(
      'grants',
      `SELECT key FROM keys
       JOIN grants ON user_id = split_part(key, ' ', 1)::uuid AND function_code = split_part(key, ' ', 2)`,
    );
  }

  @Handles(lookups.holdsFunction)
  async holds({ userId, function: code }: Input<typeof lookups.holdsFunction>) {
    return (await this.findGrant(`${userId} ${code}`)) !== undefined;
  }

  @Handles(api.getProfile)
  async get({ userId }: Input<typeof api.getProfile>, caller: Caller) {
    const profile = await this.profiles.findOneBy({ userId });
    const administers =
      profile?.participantId === caller.participantId && holdsAny(caller, ['participant-admin', 'signatory']);
    return found(userId === caller.id || administers || isOfficer(caller) ? profile : null, 'profile');
  }

  @Handles(api.listProfiles)
  list(query: Input<typeof api.listProfiles>, caller: Caller) {
    return paged(this.profiles.createQueryBuilder('p'), query, {
      sorts: { username: ['p.username'] },
      key: 'p.userId',
      searched: ['p.username', 'p.functions'],
      filters: { 'p.participantId': scopeOf(caller, query.participantId) },
    });
  }

  /** What an interrupted move left behind gives way to this one. */
  @Handles(activities.adoptProfiles)
  async adopt({ members, profiles, cause }: Input<typeof activities.adoptProfiles>, tx: Transaction) {
    for (const member of members) {
      await tx.db.delete(Member, member.participantId);
      await tx.db.insert(Member, member);
    }
    for (const profile of profiles) {
      await tx.db.delete(Profile, profile.userId);
      await this.create({ ...profile, cause }, tx);
    }
  }

  @Handles(lookups.findProfile)
  find({ userId }: Input<typeof lookups.findProfile>) {
    return this.profiles.findOneBy({ userId });
  }

  @Handles(lookups.findProfiles)
  findAll({ participantId }: Input<typeof lookups.findProfiles>) {
    return this.profiles.findBy({ participantId });
  }

  @Handles(activities.createProfile)
  async create(
    { participantId, userId, username, functions, madeBy }: Input<typeof activities.createProfile>,
    tx: Transaction,
  ) {
    const { groupCode } = found(
      await tx.db.findOne(Member, { where: { participantId }, lock: { mode: 'for_key_share' } }),
      'participant profile',
    );
    await tx.db.insert(Profile, { userId, username, participantId, groupCode });
    await this.change(userId, functions, [], { clause: 'C.1.1.1', actor: madeBy }, tx);
  }

  @Handles(activities.amendProfile)
  async amend({ userId, add, remove }: Input<typeof activities.amendProfile>, tx: Transaction) {
    const { changed, shortfall } = await this.change(userId, add, remove, { clause: 'C.5' }, tx);
    if (!changed)
      throw new Refusal(
        'not-eligible',
        `The amendment would change nothing.${shortfall || ' The profile is as it asks already.'}`,
        { clause: 'C.5' },
      );
  }

  /** C.2: a participant's users keep the functions that its new group has too, and lose the others. */
  @Handles(activities.changeGroup)
  async changeGroup({ participantId, groupCode }: Input<typeof activities.changeGroup>, tx: Transaction) {
    const own = { where: { participantId }, lock: { mode: 'pessimistic_write' } } as const;
    found(await tx.db.findOne(Member, own), 'participant profile');
    await tx.db.find(Profile, own);
    const group = found(await tx.db.findOneBy(GroupProfile, { code: groupCode }), 'group profile');
    for (const { userId, functions } of await tx.db.findBy(IndividualProfile, { participantId })) {
      const lost = functions.filter((code) => !group.functions.includes(code));
      if (lost.length > 0) await this.change(userId, [], lost, { clause: 'C.2' }, tx);
    }
    await tx.db.update(Member, { participantId }, { groupCode });
    await tx.publish('group.joined', {
      summary: `The participant now has the ${group.name} group profile.`,
      clause: 'C.2',
      participantId,
      details: { after: { groupCode } },
    });
  }

  @Handles(activities.removeProfile)
  async remove({ userId }: Input<typeof activities.removeProfile>, tx: Transaction) {
    const profile = await lockProfile(userId, tx);
    if (!profile) return;
    await this.change(userId, [], profile.functions, { clause: 'C.1.1.1' }, tx);
    await tx.db.delete(Profile, userId);
  }

  /** A function that left the group while the request was open is not granted, and the event says so. */
  private async change(
    userId: string,
    add: string[],
    remove: string[],
    heading: { clause: string; actor?: Actor | undefined },
    tx: Transaction,
  ) {
    const read = async () => found(await lockProfile(userId, tx), 'profile');
    const { username, participantId, groupCode, functions: before } = await read();
    await tx.db.delete(Grant, { userId, functionCode: Any(remove) });
    const open = await tx.db.find(GroupFunction, {
      where: { groupCode, functionCode: Any(add) },
      lock: { mode: 'for_key_share' },
    });
    const grants = open.map(({ functionCode }) => ({ userId, groupCode, functionCode }));
    await tx.db.createQueryBuilder().insert().into(Grant).values(grants).orIgnore().execute();
    const { functions: after } = await read();
    const denied = add.filter((code) => !after.includes(code));
    const shortfall = denied.length > 0 ? ` The group profile no longer includes ${denied.join(', ')}.` : '';
    await tx.publish('profile.changed', {
      summary: `The profile of ${username} now holds ${after.join(', ') || 'no functions'}.${shortfall}`,
      ...heading,
      participantId,
      userId,
      details: { before: { functions: before }, after: { functions: after } },
    });
    return { changed: before.join() !== after.join(), shortfall };
  }
}

/** A termination or a removal may be deleting it at this moment. */
async function lockProfile(userId: string, { db }: Transaction): Promise<IndividualProfile | null> {
  await db.findOne(Profile, { where: { userId }, lock: { mode: 'pessimistic_write' } });
  return db.findOneBy(IndividualProfile, { userId });
}
