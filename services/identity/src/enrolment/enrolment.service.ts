import { Injectable } from '@nestjs/common';
import { activities, type Input } from '@nross/contracts';
import { brokenConstraint, Handles, Transaction } from '@nross/platform';
import {
  afterLeaving,
  endingClauses,
  enforce,
  formatUsername,
  found,
  fullName,
  initialsOf,
  keepsHolders,
  officerRoles,
  Refusal,
  statusAllows,
  statusAllowsEndorsed,
} from '@nross/policy';
import { isDeepStrictEqual } from 'node:util';
import { ArrayContains, IsNull, Not } from 'typeorm';
import { Participant } from '../participants/participant.entity';
import { ParticipantsService } from '../participants/participants.service';
import { PasswordsService } from '../passwords/passwords.service';
import { SamePersonService } from '../users/same-person.service';
import { about, holderOf, User } from '../users/user.entity';

/** Adds, changes and removes users. */
@Injectable()
export class EnrolmentService {
  constructor(
    private readonly participants: ParticipantsService,
    private readonly passwords: PasswordsService,
    private readonly samePerson: SamePersonService,
  ) {}

  @Handles(activities.reserveOrders)
  async reserveOrders({ participantId, count }: Input<typeof activities.reserveOrders>, tx: Transaction) {
    const { lastOrder } = await this.participants.lock(participantId, tx);
    await tx.db.update(Participant, participantId, { lastOrder: lastOrder + count });
    return { first: lastOrder + 1 };
  }

  @Handles(activities.createUser)
  async create(
    { participantId, userId, user: details, initials, order, madeBy }: Input<typeof activities.createUser>,
    tx: Transaction,
  ) {
    const participant = await this.participants.lock(participantId, tx);
    enforce(statusAllowsEndorsed('user-enrolment', participant));
    const { functions, ...fields } = details;
    const username = await this.nextUsername(participant, initials ?? initialsOf(details), order, tx);
    const otherAccounts = await this.samePerson.accountsJoinedTo(userId, tx);
    const user = tx.db.create(User, {
      ...fields,
      id: userId,
      participantId,
      username,
      status: 'active',
      otherAccounts,
    });
    await tx.db.insert(User, user).catch(refuseSharedEmail(user.email));
    await this.passwords.create(userId, tx);
    await tx.publish('user.created', {
      summary: `${fullName(user)} was given the username ${username}.`,
      clause: 'B.2.2',
      actor: madeBy,
      ...about(user),
      details: { after: { ...fields, username } },
    });
    return holderOf(user, participant);
  }

  @Handles(activities.changeDetails)
  async changeDetails(
    { participantId, changes, letter }: Input<typeof activities.changeDetails>,
    tx: Transaction,
  ) {
    const participant = await this.participants.lock(participantId, tx);
    enforce(statusAllows('participant-details', participant));
    const { users, ...own } = changes;
    const active = () => tx.db.findBy(User, { participantId, status: 'active' });
    const before = await active();
    if (
      !differs(participant, own) &&
      !users.some(({ userId, ...fields }) =>
        before.some((user) => user.id === userId && differs(user, fields)),
      )
    )
      throw new Refusal('not-eligible', 'Nothing is left to change: the details are as it asks already.', {
        clause: 'A.1.3',
      });
    if (Object.keys(own).length > 0) {
      await tx.db.update(Participant, participantId, { ...own, ...(letter && { letter }) });
      await tx.publish('participant.changed', {
        summary: `The details of ${participant.name} were changed.`,
        clause: 'A.1.3',
        participantId,
        details: beforeAndAfter(participant, own),
      });
    }
    const serving = await servingIn(participantId, tx);
    for (const { userId, ...fields } of users) {
      const user = await tx.db.findOneBy(User, { id: userId, participantId, status: 'active' });
      if (!user) continue;
      await tx.db.update(User, userId, fields).catch(refuseSharedEmail(fields.email));
      await tx.publish('user.changed', {
        summary: `The details of ${fullName(user)} were changed.`,
        clause: 'A.1.3',
        ...about(user),
        details: beforeAndAfter(user, fields),
      });
    }
    enforce(keepsHolders(officerRoles, serving, await servingIn(participantId, tx)));
    enforce(keepsHolders(['participant-admin', 'signatory'], before, await active()));
  }

  @Handles(activities.removeUser)
  async remove({ userId, ground }: Input<typeof activities.removeUser>, tx: Transaction) {
    const user = found(await tx.db.findOneBy(User, { id: userId }), 'user');
    const { name, status } = await this.participants.lock(user.participantId, tx);
    // The termination's memo names everyone who has a username, and removes them (B.4.5.2.2).
    if (status === 'terminated' && ground === 'uncollected') return;
    if (!(await tx.db.existsBy(User, { id: userId, status: 'active' }))) return;
    const serving = await servingIn(user.participantId, tx);
    enforce(
      keepsHolders(
        officerRoles,
        serving,
        afterLeaving(
          serving,
          serving.filter(({ id }) => id === userId),
        ),
      ),
    );
    await tx.db.update(User, userId, { status: 'removed' });
    await this.passwords.erase(userId, tx);
    await tx.publish('user.removed', {
      summary: `${fullName(user)} (${user.username}) is no longer a user.`,
      clause: endingClauses[ground],
      ...about(user),
      details: { ground, before: { status: 'active' }, after: { status: 'removed' } },
    });
    const { participantId, roles } = user;
    if (status === 'terminated' || !roles.includes('participant-admin')) return;
    if (
      await tx.db.existsBy(User, {
        participantId,
        status: 'active',
        roles: ArrayContains(['participant-admin']),
      })
    )
      return;
    await tx.publish('participant.left-without-admin', {
      summary: `${name} has no Participant Admin now that ${fullName(user)} is removed. It must name another, on a signed paper form.`,
      clause: 'B.4.3.6',
      participantId,
    });
  }

  /** B.2.2. A clash with another participant's username takes the next number. */
  private async nextUsername(
    participant: Participant,
    initials: string,
    reserved: number | undefined,
    { db }: Transaction,
  ): Promise<string> {
    const { id, shortName, letter: investorLetter, lastOrder } = participant;
    for (let order = reserved ?? lastOrder + 1; ; order = Math.max(order, lastOrder) + 1) {
      const username = formatUsername({ shortName, investorLetter, initials, order });
      if (await db.existsBy(User, { username })) continue;
      if (order > lastOrder) await db.update(Participant, id, { lastOrder: order });
      return username;
    }
  }
}

/** Someone who has never logged in cannot yet stand in for the last holder of a BTr role. */
function servingIn(participantId: string, { db }: Transaction): Promise<User[]> {
  return db.findBy(User, { participantId, status: 'active', agreementAcceptedAt: Not(IsNull()) });
}

function refuseSharedEmail(email: string | undefined) {
  return (error: unknown) => {
    if (brokenConstraint(error) !== 'one_user_per_email') throw error;
    throw new Refusal('already-exists', `Another user has the address ${String(email)}.`, {
      clause: 'A.1.3',
    });
  };
}

function differs(current: object, asked: object): boolean {
  return !isDeepStrictEqual(beforeAndAfter(current, asked).before, asked);
}

function beforeAndAfter<T extends object>(current: NoInfer<T>, after: T) {
  const before = Object.fromEntries(Object.entries(current).filter(([field]) => field in after)) as T;
  return { before, after };
}
