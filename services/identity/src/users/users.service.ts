import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, lookups, type Input } from '@nross/contracts';
import { Handles, type Transaction } from '@nross/platform';
import { fullName, treasuryId } from '@nross/policy';
import { ArrayOverlap, In, IsNull, Repository } from 'typeorm';
import { about, User, type Person } from './user.entity';

/** Users by themselves. `AccountsService` reads them with all that decides their access. */
@Injectable()
export class UsersService {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  @Handles(activities.findLatestCertificate)
  async findLatestCertificate({ userId }: Input<typeof activities.findLatestCertificate>) {
    return (await this.find(userId))?.certificateSerial ?? null;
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
  listRecipients({ participantId, roles, userIds, evenIfRemoved }: Input<typeof lookups.listRecipients>) {
    const status = 'active';
    // BTr's users hold only BTr roles, and a participant's users none of them.
    const holders = {
      status,
      roles: ArrayOverlap(roles),
      participantId: In([treasuryId, participantId]),
    } as const;
    return this.users.findBy([{ ...(!evenIfRemoved && { status }), id: In(userIds) }, holders]);
  }

  find(id: string): Promise<User | null> {
    return this.users.findOneBy({ id });
  }

  isUsername(username: string): Promise<boolean> {
    return this.users.existsBy({ username });
  }

  async acceptAgreement(user: Person, tx: Transaction): Promise<void> {
    const { affected } = await tx.db.update(
      User,
      { id: user.id, agreementAcceptedAt: IsNull() },
      { agreementAcceptedAt: tx.now },
    );
    const summary = `${fullName(user)} accepted the Participation Agreement by using their e-token.`;
    if (affected) await tx.publish('agreement.accepted', { summary, clause: 'B.4.3.3', ...about(user) });
  }
}
