import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { activities, lookups, type Input } from '@nross/contracts';
import { Handles, Transaction } from '@nross/platform';
import { found, fullName, randomPassword } from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Repository } from 'typeorm';
import { SessionsService } from '../sessions/sessions.service';
import { about, User } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { hashPassword } from './hashing';
import { Password } from './password.entity';
import { PreparedPassword } from './prepared-password.entity';

/** The password that an officer creates, for a new user (B.3.1) or as a reset (B.3.2.2.1). */
@Injectable()
export class InitialPasswordsService {
  constructor(
    @InjectRepository(PreparedPassword) private readonly prepared: Repository<PreparedPassword>,
    private readonly users: UsersService,
    private readonly sessions: SessionsService,
  ) {}

  @Handles(lookups.preparePassword)
  async prepare({ userId }: Input<typeof lookups.preparePassword>) {
    const user = found(await this.users.find(userId), 'user');
    const [id, password] = [randomUUID(), randomPassword(user)];
    await this.prepared.insert({ id, userId, hash: await hashPassword(password) });
    return { passwordId: id, username: user.username, password };
  }

  @Handles(activities.activatePassword)
  async activate({ userId, passwordId }: Input<typeof activities.activatePassword>, tx: Transaction) {
    const user = found(await tx.db.findOneBy(User, { id: userId }), 'user');
    const before = await tx.db.findOneByOrFail(Password, { userId });
    const { hash } = found(await tx.db.findOneBy(PreparedPassword, { id: passwordId, userId }), 'password');
    const knownTo = tx.cause.actor?.id ?? null;
    await tx.db.update(Password, userId, { hash, initial: true, knownTo, expiresAt: null, failures: 0 });
    await tx.db.delete(PreparedPassword, { userId });
    await this.sessions.endAll(userId, tx);
    await tx.publish('password.created', {
      summary: before.hash
        ? `The application password of ${fullName(user)} was reset. If nobody asked for this, tell BTr at once.`
        : `An initial application password was created for ${fullName(user)}.`,
      clause: before.hash ? 'B.3.2.2.1' : 'B.3.1',
      ...about(user),
    });
  }
}
