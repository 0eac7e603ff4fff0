import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Context, Every, Reports, Store, type Transaction } from '@nross/platform';
import {
  addDays,
  brokenPasswordRules,
  failuresThatLock,
  fullName,
  notLocked,
  passwordState,
  Refusal,
  type PasswordFacts,
  type Verdict,
} from '@nross/policy';
import { LessThanOrEqual, MoreThanOrEqual, Repository } from 'typeorm';
import { about, User, type Person } from '../users/user.entity';
import { hashPassword, matches } from './hashing';
import { Password } from './password.entity';

const warningDays = 5;

export const loginFailed = () => new Refusal('login-failed', 'The username or the password is wrong.');

/** Application passwords (B.3). */
@Injectable()
export class PasswordsService {
  constructor(
    @InjectRepository(Password) private readonly passwords: Repository<Password>,
    private readonly store: Store,
    private readonly context: Context,
  ) {}

  /** Every user has a row. It holds no password yet, unless one comes from the earlier system. */
  async create(userId: string, { db }: Transaction, initial?: string): Promise<void> {
    await db.insert(Password, { userId, hash: initial === undefined ? null : await hashPassword(initial) });
  }

  async erase(userId: string, { db }: Transaction): Promise<void> {
    await db.update(Password, userId, { hash: null, history: [], expiresAt: null, failures: 0 });
  }

  /**
   * Judges one guess, and counts it if it is wrong. The row stays locked meanwhile, so parallel guesses take
   * turns. The refusal is returned, not thrown, because the count must commit.
   */
  async judge(user: Person, guess: string, tx: Transaction): Promise<Verdict> {
    // Plain SQL, because logins are benchmarked.
    const [password] = await tx.db.query<[PasswordFacts]>(
      'SELECT hash, initial, expires_at AS "expiresAt", failures FROM passwords WHERE user_id = $1 FOR NO KEY UPDATE',
      [user.id],
    );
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
    return this.passwords.countBy({ failures: MoreThanOrEqual(failuresThatLock) });
  }

  @Every(600)
  async warnOfExpiry(): Promise<void> {
    const { calendar } = this.context;
    const soon = addDays(this.context.now(), warningDays);
    const expiring = await this.passwords.findBy({ warned: false, expiresAt: LessThanOrEqual(soon) });
    for (const { userId, expiresAt } of expiring) {
      if (!expiresAt) continue;
      await this.store.transaction({}, async (tx) => {
        // Another replica may have warned meanwhile, or the user may have changed the password.
        const { affected } = await tx.db.update(
          Password,
          { userId, warned: false, expiresAt },
          { warned: true },
        );
        if (!affected) return;
        const user = await tx.db.findOneByOrFail(User, { id: userId });
        const summary = `The application password of ${fullName(user)} expires on ${calendar.describe(expiresAt)}.`;
        await tx.publish('password.expiring', { summary, clause: 'B.3.2', ...about(user) });
      });
    }
  }
}
