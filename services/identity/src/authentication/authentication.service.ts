import { Injectable } from '@nestjs/common';
import { api, lookups, type Input } from '@nross/contracts';
import { Context, Handles, iso, sha256, Store, type Caller, type Transaction } from '@nross/platform';
import { enforce, notLocked, passwordState, Refusal, type Verdict } from '@nross/policy';
import { viewOfUser } from '../accounts/account';
import { AccountsService } from '../accounts/accounts.service';
import { AdmissionsService } from '../admissions/admissions.service';
import { CalendarService } from '../calendar/calendar.service';
import { viewOfParticipant } from '../participants/participant.entity';
import { matches } from '../passwords/hashing';
import { loginFailed, PasswordsService } from '../passwords/passwords.service';
import { SessionsService } from '../sessions/sessions.service';
import { PasswordReportsService } from '../token-passwords/password-reports.service';
import { actorOf, type User } from '../users/user.entity';
import { UsersService } from '../users/users.service';
import { TokenCheckService } from './token-check.service';

const notLoggedIn = () => new Refusal('not-logged-in', 'There is no session, or it has ended.');

/** The second half of authentication (B.1.2): username, password and session. */
@Injectable()
export class AuthenticationService {
  constructor(
    private readonly store: Store,
    private readonly context: Context,
    private readonly tokenCheck: TokenCheckService,
    private readonly passwords: PasswordsService,
    private readonly reports: PasswordReportsService,
    private readonly sessions: SessionsService,
    private readonly users: UsersService,
    private readonly accounts: AccountsService,
    private readonly admissions: AdmissionsService,
    private readonly calendar: CalendarService,
  ) {}

  @Handles(lookups.openSession)
  async logIn({ connection, username, password }: Input<typeof lookups.openSession>) {
    const { user, firstLogin, serial, used } = await this.tokenCheck.admit(connection);
    const { address } = connection;

    if (username !== user.username) {
      await matches(null, password);
      // What was typed is recorded only if it is a username, since it may be a password in the wrong box.
      const named = (await this.users.isUsername(username)) ? username : 'an unknown name';
      const mismatch = new Refusal(
        'login-failed',
        `The e-token belongs to them, but the login was as ${named}.`,
        { clause: 'B.4.3.1' },
      );
      await this.tokenCheck.recordRefusal(user, mismatch, { address, cause: 'username-mismatch', named });
      throw loginFailed();
    }

    const outcome = await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      const refusal = await this.passwords.judge(user, password, tx);
      if (refusal) return refusal;
      const sessionToken = await this.sessions.open(user, connection, tx);
      if (firstLogin) await this.users.acceptAgreement(user, tx);
      if (!used) await this.admissions.noteUse(serial, tx);
      return sessionToken;
    });
    if (outcome instanceof Refusal) {
      if (outcome.problem.code === 'account-locked')
        await this.tokenCheck.recordRefusal(user, outcome, { address });
      throw outcome;
    }
    return { sessionToken: outcome, session: await this.describe(user.id) };
  }

  /** Runs on every call, against the database, so that whatever takes access away is felt on the next one. */
  @Handles(lookups.authenticate)
  async authenticate({ connection, sessionToken = '', background }: Input<typeof lookups.authenticate>) {
    const now = this.context.now();
    const tokenHash = sha256(sessionToken);
    const holder = await this.tokenCheck.admit(connection, tokenHash, now);
    const { user, openedAt, lastSeenAt, calendarEdit } = holder;
    if (!openedAt || !lastSeenAt || this.sessions.hasEnded(openedAt, lastSeenAt, now)) throw notLoggedIn();
    const password = passwordState(holder, now);
    enforce(notLocked(password));
    // Writing on every call would be wasted: a second more or less of idleness does not matter.
    if (!background && now.getTime() - lastSeenAt.getTime() > 1000) await this.sessions.touch(tokenHash, now);
    const { participantId, roles, otherAccounts } = user;
    const principal = {
      ...actorOf(user),
      participantId,
      roles,
      ...(otherAccounts.length > 0 && { otherAccounts }),
    };
    const tokenPassword = this.reports.standingOf(holder.tokenPasswordChosenAt, now)?.state;
    return { principal, password, tokenPassword, withinHours: this.calendar.isOpen(now, calendarEdit) };
  }

  @Handles(api.getSession)
  getSession(_: unknown, caller: Caller) {
    return this.describe(caller.id);
  }

  @Handles(lookups.replacePassword)
  async replacePassword({
    sessionToken,
    currentPassword,
    newPassword,
    report,
  }: Input<typeof lookups.replacePassword>) {
    const tokenHash = sha256(sessionToken);
    const user = await this.sessions.userOf(tokenHash);
    if (!user) throw notLoggedIn();
    const verdict = await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      const refusal =
        (await this.judge(user, currentPassword, 'currentPassword', tx)) ??
        (await this.passwords.replace(user, newPassword, tx));
      if (refusal) return refusal;
      // Its refusal is thrown, which takes the replacement back.
      await this.reports.accept(user, report, newPassword, tx);
      await this.sessions.endOthers(user.id, tokenHash, tx);
      return undefined;
    });
    enforce(verdict);
    return this.describe(user.id);
  }

  /** The report is about the application password that was typed at the desk, so that must be the true one. */
  @Handles(api.reportTokenPassword)
  async reportTokenPassword(
    { applicationPassword, report }: Input<typeof api.reportTokenPassword>,
    caller: Caller,
  ) {
    const user = await this.accounts.get(caller.id);
    const verdict = await this.store.transaction({ actor: actorOf(user) }, async (tx) => {
      const wrong = await this.judge(user, applicationPassword, 'applicationPassword', tx);
      if (!wrong) await this.reports.accept(user, report, applicationPassword, tx);
      return wrong;
    });
    enforce(verdict);
    return this.describe(user.id);
  }

  /** A wrong password counts as a failed login, but leaves the session open. */
  private async judge(user: User, guess: string, field: string, tx: Transaction): Promise<Verdict> {
    const wrong = await this.passwords.judge(user, guess, tx);
    if (wrong?.problem.code !== 'login-failed') return wrong;
    const which = field === 'currentPassword' ? 'current' : 'application';
    return new Refusal('invalid-input', `This is not your ${which} password.`, { field, clause: 'B.3.2.1' });
  }

  private async describe(userId: string) {
    const now = this.context.now();
    const account = await this.accounts.get(userId);
    const token = this.reports.standingOf(account.certificate?.tokenPasswordChosenAt ?? null, now);
    return {
      ...(token && { tokenPassword: { state: token.state, expiresAt: iso(token.expiresAt) } }),
      user: viewOfUser(account, now),
      participant: viewOfParticipant(account.participant, now),
      rules: this.context.policy,
    };
  }
}
