import type * as contracts from '@nross/contracts';
import { iso, Moment, Text, TextArray, Uuid } from '@nross/platform';
import { admissionState, found, fullName, passwordState, type Role } from '@nross/policy';
import { Column, Entity, PrimaryColumn, type EntityManager, type SelectQueryBuilder } from 'typeorm';
import { Admission } from '../admissions/admission.entity';
import { Participant } from '../participants/participant.entity';
import { Password } from '../passwords/password.entity';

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

/** A user with everything that decides their access. */
export type Account = User & { participant: Participant; password: Password; certificate: Admission | null };

export function accounts(db: EntityManager) {
  return db
    .createQueryBuilder(User, 'u')
    .innerJoinAndMapOne('u.participant', Participant, 'p', 'p.id = u.participantId')
    .innerJoinAndMapOne('u.password', Password, 'w', 'w.userId = u.id')
    .leftJoinAndMapOne(
      'u.certificate',
      Admission,
      'c',
      'c.serial = u.certificateSerial',
    ) as SelectQueryBuilder<Account>;
}

export function findAccount(db: EntityManager, id: string): Promise<Account | null> {
  return accounts(db).where('u.id = :id', { id }).getOne();
}

export async function accountOf(db: EntityManager, id: string): Promise<Account> {
  return found(await findAccount(db, id), 'user');
}

export function viewOfUser(
  { participant, password, certificate, ...user }: Account,
  now: Date,
): contracts.User {
  return {
    ...user,
    participantName: participant.name,
    agreementAcceptedAt: iso(user.agreementAcceptedAt),
    password: { state: passwordState(password, now), expiresAt: iso(password.expiresAt) },
    certificate: certificate && {
      serial: certificate.serial,
      tokenSerial: certificate.tokenSerial,
      notAfter: certificate.notAfter.toISOString(),
      state: admissionState(certificate, now),
    },
  };
}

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

/** The part of an event that says whom it is about. */
export function about({ id, participantId }: Person) {
  return { userId: id, participantId };
}
