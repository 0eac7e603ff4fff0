import type * as contracts from '@nross/contracts';
import { Moment, Text, TextArray, Uuid } from '@nross/platform';
import { fullName, type Role } from '@nross/policy';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Participant } from '../participants/participant.entity';

@Entity('users')
export class User {
  @PrimaryColumn('uuid') id!: string;
  @Uuid() participantId!: string;
  @Text() username!: string;
  @Text() givenName!: string;
  @Text() middleName!: string | null;
  @Text() familyName!: string;
  @Text() email!: string;
  @TextArray() roles!: Role[];
  @TextArray() otherAccounts!: string[];
  @Text() status!: 'active' | 'removed';
  @Column('date') clearedOn!: string;
  @Moment() agreementAcceptedAt!: Date | null;
  /** The most recent certificate, which may be revoked. */
  @Text() certificateSerial!: string | null;
}

/** Enough of a user to name them. */
export type Person = Pick<
  User,
  'id' | 'participantId' | 'username' | 'givenName' | 'middleName' | 'familyName'
>;

export function actorOf(user: Person): contracts.Actor {
  return { id: user.id, username: user.username, name: fullName(user) };
}

export function holderOf(user: User, participant: Participant): contracts.Holder {
  const { id: userId, username, givenName, middleName, familyName, participantId } = user;
  return {
    userId,
    username,
    givenName,
    middleName,
    familyName,
    participantId,
    participantName: participant.name,
  };
}

/** The fields of an event that say whom it is about. */
export function about({ id, participantId }: Person) {
  return { userId: id, participantId };
}
