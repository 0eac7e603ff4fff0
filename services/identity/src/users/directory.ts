import { Injectable } from '@nestjs/common';
import { activities, api, lookups, type Input } from '@nross/contracts';
import { type Caller, Context, Handles, paged, scopeOf, Store, type Transaction } from '@nross/platform';
import { found, fullName, maySee, treasuryId } from '@nross/policy';
import { ArrayOverlap, In } from 'typeorm';
import { admissionStateSql } from '../admissions/admission.entity';
import { Participant, viewOfParticipant } from '../participants/participant.entity';
import { accounts, findAccount, User, viewOfUser } from './user.entity';

/** Reads users. */
@Injectable()
export class Directory {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(api.listUsers)
  async list(query: Input<typeof api.listUsers>, caller: Caller) {
    const now = this.context.now();
    const rows = accounts(this.store.db).setParameters({ now });
    if (query.role) rows.andWhere(':role = ANY (u.roles)', { role: query.role });
    const { items, total } = await paged(rows, query, {
      sorts: {
        name: ['lower(u.family_name)', 'u.givenName'],
        username: ['u.username'],
        participant: ['p.name', 'u.familyName'],
        expiry: ['c.notAfter'],
      },
      key: 'u.id',
      searched: ['u.givenName', 'u.middleName', 'u.familyName', 'u.username', 'u.email', 'p.name'],
      filters: {
        'u.participantId': scopeOf(caller, query.participantId),
        'u.status': query.status,
        [admissionStateSql]: query.certificate,
      },
    });
    return { items: items.map((account) => viewOfUser(account, now)), total };
  }

  @Handles(api.getUser)
  async get({ userId }: Input<typeof api.getUser>, caller: Caller) {
    const account = await findAccount(this.store.db, userId);
    const visible = account && maySee(caller, account.participantId) ? account : null;
    return viewOfUser(found(visible, 'user'), this.context.now());
  }

  @Handles(lookups.findUser)
  async find({ userId }: Input<typeof lookups.findUser>) {
    const account = await findAccount(this.store.db, userId);
    if (!account) return null;
    return {
      user: viewOfUser(account, this.context.now()),
      passwordKnownTo: account.password.knownTo,
      tokenPasswordKnownTo: account.certificate?.revokedAt === null ? account.certificate.issuedBy : null,
    };
  }

  @Handles(lookups.findRoll)
  async findRoll({ participantId }: Input<typeof lookups.findRoll>) {
    const now = this.context.now();
    const participant = await this.store.db.findOneBy(Participant, { id: participantId });
    if (!participant) return null;
    const users = await accounts(this.store.db).where({ participantId }).getMany();
    return {
      participant: viewOfParticipant(participant, now),
      users: users.map((user) => viewOfUser(user, now)),
    };
  }

  @Handles(activities.noteEnrolled)
  async noteEnrolled({ participantId }: Input<typeof activities.noteEnrolled>, { db }: Transaction) {
    const users = await db.find(User, {
      where: { participantId, status: 'active' },
      order: { username: 'ASC' },
    });
    return users.map((user) => ({ userId: user.id, name: fullName(user), username: user.username }));
  }

  @Handles(lookups.listRecipients)
  listRecipients({ participantId, roles, userIds }: Input<typeof lookups.listRecipients>) {
    const status = 'active';
    // BTr's users hold only BTr roles, and a participant's users none of them.
    const holders = {
      status,
      roles: ArrayOverlap(roles),
      participantId: In([treasuryId, participantId]),
    } as const;
    return this.store.db.findBy(User, [{ status, id: In(userIds) }, holders]);
  }
}
