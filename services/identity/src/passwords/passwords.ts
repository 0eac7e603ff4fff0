import { Injectable } from '@nestjs/common';
import { activities, lookups, type Input } from '@nross/contracts';
import { Context, Every, Handles, Reports, Store, Transaction } from '@nross/platform';
import {
  addDays,
  brokenPasswordRules,
  failuresThatLock,
  found,
  fullName,
  notLocked,
  passwordState,
  randomPassword,
  Refusal,
  type Verdict,
} from '@nross/policy';
import { randomUUID } from 'node:crypto';
import { Session } from '../sessions/session.entity';
import { about, accountOf, accounts, type Person, type User } from '../users/user.entity';
import { hashPassword, matches } from './hashing';
import { Password, PreparedPassword } from './password.entity';

const warningDays = 5;

export const loginFailed = () => new Refusal('login-failed', 'The username or the password is wrong.');

/** Application passwords (B.3). */
@Injectable()
export class Passwords {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  @Handles(lookups.preparePassword)
  async prepare({ userId }: Input<typeof lookups.preparePassword>) {
    const user = await accountOf(this.store.db, userId);
    const [id, password] = [randomUUID(), randomPassword(user)];
    await this.store.db.insert(PreparedPassword, { id, userId, hash: await hashPassword(password) });
    return { passwordId: id, username: user.username, password };
  }

  @Handles(activities.activatePassword)
  async activate({ userId, passwordId }: Input<typeof activities.activatePassword>, tx: Transaction) {
    const user = await accountOf(tx.db, userId);
    const { hash } = found(await tx.db.findOneBy(PreparedPassword, { id: passwordId, userId }), 'password');
    const knownTo = tx.cause.actor?.id ?? null;
    await tx.db.update(Password, userId, { hash, initial: true, knownTo, expiresAt: null, failures: 0 });
    await tx.db.delete(PreparedPassword, { userId });
    await tx.db.delete(Session, { userId });
    await tx.publish('password.created', {
      summary: `An initial application password was created for ${fullName(user)}.`,
      clause: user.password.hash ? 'B.3.2.2.1' : 'B.3.1',
      ...about(user),
    });
  }

  /**
   * Judges one guess, and counts it if it is wrong. The row stays locked meanwhile, so parallel guesses take
   * turns. The refusal is returned, not thrown, because the count must commit.
   */
  async judge(user: Person, guess: string, tx: Transaction): Promise<Verdict> {
    const password = await tx.db.findOneOrFail(Password, {
      where: { userId: user.id },
      lock: { mode: 'for_no_key_update' },
    });
    const locked = notLocked(passwordState(password, tx.now));
    if (locked) return locked;
    if (await matches(password.hash, guess)) {
      if (password.failures > 0) await tx.db.update(Password, user.id, { failures: 0 });
      return undefined;
    }

    const failures = password.failures + 1;
    await tx.db.update(Password, user.id, { failures });
    const event = { clause: 'B.3.2.1', ...about(user), details: { failures } };
    await tx.publish('login.failed', {
      summary: `A wrong password was given for ${user.username}.`,
      ...event,
    });
    if (failures < failuresThatLock) return loginFailed();
    await tx.publish('account.locked', {
      summary: `The account of ${fullName(user)} (${user.username}) is locked.`,
      ...event,
    });
    return notLocked('locked');
  }

  /** Replaces a password that `judge` has just accepted. */
  async replace(user: User, next: string, tx: Transaction): Promise<Verdict> {
    const { policy } = this.context;
    const { hash: current, history } = await tx.db.findOneByOrFail(Password, { userId: user.id });
    const remembered = history.slice(0, policy.passwordHistory);

    const broken: { requirement: string; clause: string }[] = brokenPasswordRules(next, user, policy);
    const reused = await Promise.all(
      [...new Set([current, ...remembered])].map((hash) => matches(hash, next)),
    );
    if (reused.includes(true)) {
      broken.push({
        requirement: `Do not reuse any of your last ${policy.passwordHistory} passwords.`,
        clause: 'B.3.4.3.4',
      });
    }
    if (broken.length > 0) {
      const errors = broken.map(({ requirement, clause }) => ({
        field: 'newPassword',
        message: requirement,
        clause,
      }));
      return new Refusal('password-refused', errors.map(({ message }) => message).join(' '), { errors });
    }

    const hash = await hashPassword(next);
    await tx.db.update(Password, user.id, {
      hash,
      initial: false,
      knownTo: null,
      expiresAt: addDays(tx.now, policy.passwordDays),
      warned: false,
      // An initial password joins the history, since an officer has seen it.
      history: [...new Set([hash, current ?? hash, ...remembered])].slice(0, policy.passwordHistory),
    });
    await tx.publish('password.changed', {
      summary: `${fullName(user)} changed their application password.`,
      clause: 'B.3.2',
      ...about(user),
    });
    return undefined;
  }

  @Reports('nross_locked_accounts')
  locked() {
    return this.store.figure('SELECT count(*) FROM passwords WHERE failures >= $1', [failuresThatLock]);
  }

  @Every(600)
  async warnOfExpiry(): Promise<void> {
    const { calendar } = this.context;
    const soon = addDays(this.context.now(), warningDays);
    for (const user of await accounts(this.store.db)
      .where('NOT w.warned AND w.expiresAt <= :soon', { soon })
      .getMany()) {
      const { expiresAt } = user.password;
      await this.store.transaction({}, async (tx) => {
        if (!expiresAt) return;
        const { affected } = await tx.db.update(
          Password,
          { userId: user.id, warned: false, expiresAt },
          { warned: true },
        );
        const summary = `The application password of ${fullName(user)} expires on ${calendar.describe(expiresAt)}.`;
        if (affected) await tx.publish('password.expiring', { summary, clause: 'B.3.2', ...about(user) });
      });
    }
  }
}
