import { Injectable } from '@nestjs/common';
import { activities, api, lookups, type Input } from '@nross/contracts';
import { Handles, paged, scopeOf, Store, Transaction, type Caller } from '@nross/platform';
import { found, isOfficer, holdsAny } from '@nross/policy';
import { IndividualProfile, Member } from './entities';

/** Individual profiles (C.1.2.1, C.5). */
@Injectable()
export class Profiles {
  private readonly findGrant: (key: string) => Promise<object | undefined>;

  constructor(private readonly store: Store) {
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
    const profile = await this.store.db.findOneBy(IndividualProfile, { userId });
    const administers =
      profile?.participantId === caller.participantId && holdsAny(caller, ['participant-admin', 'signatory']);
    return found(userId === caller.id || administers || isOfficer(caller) ? profile : null, 'profile');
  }

  @Handles(api.listProfiles)
  list(query: Input<typeof api.listProfiles>, caller: Caller) {
    return paged(this.store.db.createQueryBuilder(IndividualProfile, 'p'), query, {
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
      await tx.db.query('DELETE FROM profiles WHERE user_id = $1', [profile.userId]);
      await this.create({ ...profile, cause }, tx);
    }
  }

  @Handles(lookups.findProfile)
  find({ userId }: Input<typeof lookups.findProfile>) {
    return this.store.db.findOneBy(IndividualProfile, { userId });
  }

  @Handles(activities.createProfile)
  async create(
    { participantId, userId, username, functions }: Input<typeof activities.createProfile>,
    tx: Transaction,
  ) {
    const { groupCode } = found(
      await tx.db.findOne(Member, { where: { participantId }, lock: { mode: 'for_key_share' } }),
      'participant profile',
    );
    await tx.db.query('INSERT INTO profiles VALUES ($1, $2, $3, $4)', [
      userId,
      username,
      participantId,
      groupCode,
    ]);
    await this.change(userId, functions, [], 'C.1.1.1', tx);
  }

  @Handles(activities.amendProfile)
  async amend({ userId, add, remove }: Input<typeof activities.amendProfile>, tx: Transaction) {
    await this.change(userId, add, remove, 'C.5', tx);
  }

  @Handles(activities.removeProfile)
  async remove({ userId }: Input<typeof activities.removeProfile>, tx: Transaction) {
    const profile = await lockProfile(userId, tx);
    if (!profile) return;
    await this.change(userId, [], profile.functions, 'C.1.1.1', tx);
    await tx.db.query('DELETE FROM profiles WHERE user_id = $1', [userId]);
  }

  /** A function that left the group while the request was open is not granted, and the event says so. */
  private async change(userId: string, add: string[], remove: string[], clause: string, tx: Transaction) {
    const read = async () => found(await lockProfile(userId, tx), 'profile');
    const { username, participantId, groupCode, functions: before } = await read();
    await tx.db.query('DELETE FROM grants WHERE user_id = $1 AND function_code = ANY ($2)', [userId, remove]);
    await tx.db.query(
      `INSERT INTO grants SELECT $1, function_code, group_code FROM group_functions
       WHERE group_code = $2 AND function_code = ANY ($3) FOR KEY SHARE ON CONFLICT DO NOTHING`,
      [userId, groupCode, add],
    );
    const { functions: after } = await read();
    const denied = add.filter((code) => !after.includes(code));
    const shortfall = denied.length > 0 ? ` The group profile no longer includes ${denied.join(', ')}.` : '';
    await tx.publish('profile.changed', {
      summary: `The profile of ${username} now holds ${after.join(', ') || 'no functions'}.${shortfall}`,
      clause,
      participantId,
      userId,
      details: { before: { functions: before }, after: { functions: after } },
    });
  }
}

/** A termination or a removal may be deleting it at this moment. */
async function lockProfile(userId: string, { db }: Transaction): Promise<IndividualProfile | null> {
  await db.query('SELECT FROM profiles WHERE user_id = $1 FOR UPDATE', [userId]);
  return db.findOneBy(IndividualProfile, { userId });
}
