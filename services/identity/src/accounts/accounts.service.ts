import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { api, lookups, type Input } from '@nross/contracts';
import { type Caller, Context, Handles, paged, scopeOf } from '@nross/platform';
import { found, maySee, roles, treasuryId } from '@nross/policy';
import { Any, ArrayOverlap, Repository, type SelectQueryBuilder } from 'typeorm';
import { Admission, admissionStateSql } from '../admissions/admission.entity';
import { Participant } from '../participants/participant.entity';
import { ParticipantsService } from '../participants/participants.service';
import { Password } from '../passwords/password.entity';
import { User } from '../users/user.entity';
import { viewOfUser, type Account } from './account';

/** Reads users together with their participant, password and certificate. */
@Injectable()
export class AccountsService {
  constructor(
    @InjectRepository(User) private readonly users: Repository<User>,
    private readonly participants: ParticipantsService,
    private readonly context: Context,
  ) {}

  @Handles(api.listUsers)
  async listUsers(query: Input<typeof api.listUsers>, caller: Caller) {
    const now = this.context.now();
    const rows = this.accounts().setParameters({ now });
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
  async getUser({ userId }: Input<typeof api.getUser>, caller: Caller) {
    const account = await this.find(userId);
    const visible = account && maySee(caller, account.participantId) ? account : null;
    return viewOfUser(found(visible, 'user'), this.context.now());
  }

  @Handles(lookups.findUser)
  async findUser({ userId }: Input<typeof lookups.findUser>) {
    const account = await this.find(userId);
    if (!account) return null;
    return {
      user: viewOfUser(account, this.context.now()),
      passwordKnownTo: account.password.knownTo,
      tokenPasswordKnownTo: account.certificate?.revokedAt === null ? account.certificate.issuedBy : null,
      certificateUsed: account.certificate?.used ?? false,
    };
  }

  @Handles(lookups.findRoll)
  async findRoll({ participantId }: Input<typeof lookups.findRoll>) {
    const now = this.context.now();
    const participant = await this.participants.find({ participantId });
    if (!participant) return null;
    const users = await this.accounts().where({ participantId }).getMany();
    return { participant, users: users.map((user) => viewOfUser(user, now)) };
  }

  @Handles(lookups.listStaff)
  async listStaff({ participantIds }: Input<typeof lookups.listStaff>) {
    const users = await this.accounts()
      .where({
        status: 'active',
        participantId: Any([treasuryId, ...participantIds]),
        roles: ArrayOverlap(roles.filter((role) => role !== 'user')),
      })
      .andWhere(`p.status = 'active'`)
      .getMany();
    return users.map((user) => viewOfUser(user, this.context.now()));
  }

  async get(userId: string): Promise<Account> {
    return found(await this.find(userId), 'user');
  }

  private find(id: string): Promise<Account | null> {
    return this.accounts().where('u.id = :id', { id }).getOne();
  }

  private accounts() {
    return this.users
      .createQueryBuilder('u')
      .innerJoinAndMapOne('u.participant', Participant, 'p', 'p.id = u.participantId')
      .innerJoinAndMapOne('u.password', Password, 'w', 'w.userId = u.id')
      .leftJoinAndMapOne(
        'u.certificate',
        Admission,
        'c',
        'c.serial = u.certificateSerial',
      ) as SelectQueryBuilder<Account>;
  }
}
