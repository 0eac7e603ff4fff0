import { Injectable } from '@nestjs/common';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Every, Handles, sha256, Store, type Caller, type Transaction } from '@nross/platform';
import { enforce, fullName, notLocked, passwordState, Refusal } from '@nross/policy';
import { randomBytes } from 'node:crypto';
import { IsNull, LessThan, Not } from 'typeorm';
import { Calendar } from '../calendar/calendar';
import { viewOfParticipant } from '../participants/participant.entity';
import { matches } from '../passwords/hashing';
import { loginFailed, Passwords } from '../passwords/passwords';
import { about, accountOf, actorOf, type Person, User, viewOfUser } from '../users/user.entity';
import { Door } from './door';
import { Session } from './session.entity';

const notLoggedIn = () => new Refusal('not-logged-in', 'There is no session, or it has ended.');

/** A touch that is lost in a crash only ends a session sooner, so it waits neither for the disk nor for another touch. */
const touchSql = `
  UPDATE sessions SET last_seen_at = seen.at
  FROM (
    SELECT token_hash, split_part(key, ' ', 2)::timestamptz AS at, set_config('synchronous_commit', 'off', true)
    FROM keys JOIN sessions ON token_hash = split_part(key, ' ', 1)
    FOR NO KEY UPDATE OF sessions SKIP LOCKED
  ) AS seen
  WHERE sessions.token_hash = seen.token_hash`;

/** The second half of authentication (B.1.2): username, password and session. */
@Injectable()
export class Sessions {
  private readonly touch: (key: string) => Promise<unknown>;

  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly door: Door,
    private readonly passwords: Passwords,
    private readonly calendar: Calendar,
  ) {
    this.touch = store.reader('touch', touchSql);
  }

  @Handles(lookups.openSession)
  async open({ connection, username, password }: Input<typeof lookups.openSession>) {
    const { user, firstLogin } = await this.door.enter(connection);
    const { address, fingerprint } = connection;

    if (username !== user.username) {
      await matches(null, password);
      // What was typed is recorded only if it is a username, since it may be a password in the wrong box.
      const named = (await this.store.db.existsBy(User, { username })) ? username : 'an unknown name';
      const mismatch = new Refusal(
        'login-failed',
        `The e-token belongs to them, but the login was as ${named}.`,
        { clause: 'B.4.3.1' },
      );
      await this.door.recordRefusal(user, mismatch, { address, cause: 'username-mismatch', named });
      throw loginFailed();
    }

    const sessionToken = randomBytes(32).toString('base64url');
    const verdict = await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      const refusal = await this.passwords.judge(user, password, tx);
      if (refusal) return refusal;
      await tx.db.query('INSERT INTO sessions VALUES ($1, $2, $3, $4, $4)', [
        sha256(sessionToken),
        user.id,
        fingerprint,
        tx.now,
      ]);
      await tx.publish('session.opened', {
        summary: `${fullName(user)} logged in.`,
        clause: 'B.1',
        ...about(user),
        details: { address },
      });
      if (firstLogin) await this.acceptAgreement(user, tx);
      return undefined;
    });
    if (verdict?.problem.code === 'account-locked') await this.door.recordRefusal(user, verdict, { address });
    enforce(verdict);
    return { sessionToken, session: await this.describe(user.id) };
  }

  /** Runs on every call, against the database, so that whatever takes access away is felt on the next one. */
  @Handles(lookups.authenticate)
  async authenticate({ connection, sessionToken = '', background }: Input<typeof lookups.authenticate>) {
    const now = this.context.now();
    const tokenHash = sha256(sessionToken);
    const visitor = await this.door.enter(connection, tokenHash, now);
    const { user, openedAt, lastSeenAt, calendarEdit } = visitor;
    const { idleSince, openedSince } = this.limits(now);
    if (!openedAt || !lastSeenAt || lastSeenAt < idleSince || openedAt < openedSince) throw notLoggedIn();
    const password = passwordState(visitor, now);
    enforce(notLocked(password));
    // Writing on every call would be wasted: a second more or less of idleness does not matter.
    if (!background && now.getTime() - lastSeenAt.getTime() > 1000)
      await this.touch(`${tokenHash} ${now.toISOString()}`);
    const principal = { ...actorOf(user), participantId: user.participantId, roles: user.roles };
    return { principal, password, withinHours: this.calendar.isOpen(now, calendarEdit) };
  }

  @Handles(api.getSession)
  get(_: unknown, caller: Caller) {
    return this.describe(caller.id);
  }

  @Handles(lookups.replacePassword)
  async replacePassword({
    sessionToken,
    currentPassword,
    newPassword,
  }: Input<typeof lookups.replacePassword>) {
    const tokenHash = sha256(sessionToken);
    const user = await this.userOf(tokenHash);
    if (!user) throw notLoggedIn();
    const verdict = await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      const wrong = await this.passwords.judge(user, currentPassword, tx);
      if (wrong?.problem.code === 'login-failed') {
        return new Refusal('invalid-input', 'This is not your current password.', {
          field: 'currentPassword',
          clause: 'B.3.2.1',
        });
      }
      const refusal = wrong ?? (await this.passwords.replace(user, newPassword, tx));
      if (!refusal) await tx.db.delete(Session, { userId: user.id, tokenHash: Not(tokenHash) });
      return refusal;
    });
    enforce(verdict);
    return this.describe(user.id);
  }

  @Handles(lookups.closeSession)
  async close({ sessionToken }: Input<typeof lookups.closeSession>) {
    const tokenHash = sha256(sessionToken);
    const user = await this.userOf(tokenHash);
    if (!user) return;
    await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      await tx.db.delete(Session, { tokenHash });
      await tx.publish('session.closed', { summary: `${fullName(user)} logged out.`, ...about(user) });
    });
  }

  @Every(3600)
  async forgetEnded(): Promise<void> {
    await this.store.db.delete(Session, { openedAt: LessThan(this.limits(this.context.now()).openedSince) });
  }

  private async acceptAgreement(user: Person, tx: Transaction): Promise<void> {
    const { affected } = await tx.db.update(
      User,
      { id: user.id, agreementAcceptedAt: IsNull() },
      { agreementAcceptedAt: tx.now },
    );
    const summary = `${fullName(user)} accepted the Participation Agreement by using their e-token.`;
    if (affected) await tx.publish('agreement.accepted', { summary, clause: 'B.4.3.3', ...about(user) });
  }

  private async userOf(tokenHash: string): Promise<User | null> {
    const session = await this.store.db.findOneBy(Session, { tokenHash });
    return session && this.store.db.findOneBy(User, { id: session.userId });
  }

  private async describe(userId: string) {
    const now = this.context.now();
    const account = await accountOf(this.store.db, userId);
    return {
      user: viewOfUser(account, now),
      participant: viewOfParticipant(account.participant, now),
      rules: this.context.policy,
    };
  }

  private limits(now: Date) {
    const { idleMinutes, sessionHours } = this.context.policy;
    const minutesAgo = (minutes: number) => new Date(now.getTime() - minutes * 60_000);
    return { idleSince: minutesAgo(idleMinutes), openedSince: minutesAgo(sessionHours * 60) };
  }
}
