import { Injectable } from '@nestjs/common';
import { api, lookups, type Input } from '@nross/contracts';
import { Handles, Store, type Caller, type Transaction } from '@nross/platform';
import { accountsOf, enforce, found, fullName, notBarred, Refusal, treasuryId } from '@nross/policy';
import { about, User } from './user.entity';

/**
 * Which accounts are one person's (C.1.1). Each of them lists all the others, so that every call knows them without a
 * second query. One that is still to be created is listed by the others, and learns of them when it is.
 */
@Injectable()
export class SamePersonService {
  constructor(private readonly store: Store) {}

  @Handles(lookups.joinAccounts)
  async join({ userId, name, otherUserId, requestId, actor }: Input<typeof lookups.joinAccounts>) {
    await this.store.transaction({ actor, requestId }, async (tx) => {
      const joined = await this.accountsJoinedTo(userId, tx);
      const other = found(await tx.db.findOneBy(User, { id: otherUserId }), 'user');
      if (other.otherAccounts.includes(userId)) return;
      const accounts = [...new Set([userId, ...joined, ...accountsOf(other)])];
      await this.requireWayBack(accounts, tx);
      await this.write(accounts, tx);
      await tx.publish('accounts.joined', {
        summary: `${name} and ${fullName(other)} (${other.username}) were confirmed as one person.`,
        clause: 'C.1.1',
        ...about(other),
        details: { accounts },
      });
    });
  }

  @Handles(api.separateAccount)
  async separate({ userId, reason }: Input<typeof api.separateAccount>, actor: Caller) {
    await this.store.transaction({ actor }, async (tx) => {
      await tx.takeTurn('users');
      const user = found(await tx.db.findOneBy(User, { id: userId }), 'user');
      enforce(notBarred(actor, { [userId]: 'own-request' }));
      if (user.otherAccounts.length === 0) return;
      await this.write([userId], tx);
      await this.write(user.otherAccounts, tx);
      await tx.publish('accounts.separated', {
        summary: `${fullName(user)} (${user.username}) counts as a person of their own again: ${reason}`,
        clause: 'C.1.1',
        ...about(user),
        details: { accounts: accountsOf(user), reason },
      });
    });
  }

  /** Takes the turn, so that an account that is created just as it is joined misses nothing. */
  async accountsJoinedTo(userId: string, tx: Transaction): Promise<string[]> {
    await tx.takeTurn('users');
    const listing = await tx.db
      .createQueryBuilder(User, 'u')
      .where(`u.other_accounts <> '{}' AND :userId = ANY (u.other_accounts)`, { userId })
      .getOne();
    return listing ? accountsOf(listing).filter((id) => id !== userId) : [];
  }

  /** Joined officers bar each other, and cannot part their own accounts. One slip could otherwise stop BTr for good. */
  private async requireWayBack(accounts: string[], { db }: Transaction): Promise<void> {
    const officers = await db.findBy(User, { participantId: treasuryId, status: 'active' });
    const joined = officers.filter(({ id }) => accounts.includes(id));
    const approvers = officers.filter(({ roles }) => roles.includes('approving-officer'));
    if (joined.length < 2 || approvers.length === 0 || approvers.some((one) => !joined.includes(one))) return;
    throw new Refusal('last-holder', 'This would leave no Approving Officer who could take it back.', {
      clause: 'C.1.1',
      remedy: 'Remove the second account by a revocation, or first give another officer that role.',
    });
  }

  private async write(accounts: string[], { db }: Transaction): Promise<void> {
    for (const id of accounts.toSorted())
      await db.update(User, id, { otherAccounts: accounts.filter((other) => other !== id) });
  }
}
